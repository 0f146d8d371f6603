:- module(lists,
    [ append/2, append/3, clumped/2, delete/3, flatten/2, intersection/3, is_set/1, last/2,
      list_to_set/2, max_list/2, max_member/2, max_member/3, member/2, min_list/2, min_member/2,
      min_member/3, nextto/3, nth/3, nth0/3, nth0/4, nth1/3, nth1/4, numlist/3, permutation/2,
      prefix/2, proper_length/2, reverse/2, same_length/2, select/3, select/4, selectchk/3,
      selectchk/4, subseq/3, subset/2, subtract/3, suffix/2, sum_list/2, sumlist/2, union/3 ]).
:- meta_predicate max_member(2, -, +), min_member(2, -, +).

member(X, [X|_]).
member(X, [_|Xs]) :- member(X, Xs).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

append([], []).
append([Xs|Lists], All) :- append(Xs, Rest, All), append(Lists, Rest).

% SICStus Prolog 4 has the whole list first.
prefix(A, B) :- ( append(A, _, B) ; '$sfl_in_sicstus', append(B, _, A) ).
suffix(A, B) :- ( append(_, A, B) ; '$sfl_in_sicstus', append(_, B, A) ).
last(Xs, X) :- append(_, [X], Xs).
nextto(X, Y, Xs) :- append(_, [X, Y|_], Xs).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).

select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).

selectchk(X, Xs, Ys) :- select(X, Xs, Ys).
selectchk(X, Xs, Y, Ys) :- select(X, Xs, Y, Ys).

nth(N, Xs, X) :- member(X, Xs), '$sfl_integer'(N).
nth0(N, Xs, X) :- member(X, Xs), '$sfl_integer'(N).
nth1(N, Xs, X) :- member(X, Xs), '$sfl_integer'(N).
nth0(N, Xs, X, Rest) :- select(X, Xs, Rest), '$sfl_integer'(N).
nth1(N, Xs, X, Rest) :- select(X, Xs, Rest), '$sfl_integer'(N).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

proper_length(Xs, N) :- is_list(Xs), '$sfl_integer'(N).
is_set(Xs) :- is_list(Xs).

reverse(Xs, Ys) :- shuffled(Xs, Ys).
permutation(Xs, Ys) :- shuffled(Xs, Ys).

% Sorting keeps the variables and forgets the order, which is all that the analysis sees.
shuffled(Xs, Ys) :- length(Xs, _), msort(Xs, Ys).

list_to_set(Xs, Set) :- sort(Xs, Set).

delete(Xs, _, Ys) :- some(Xs, Ys).

some([], []).
some([X|Xs], [X|Ys]) :- some(Xs, Ys).
some([_|Xs], Ys) :- some(Xs, Ys).

subtract([], _, []).
subtract([X|Xs], Ys, Zs) :- member(X, Ys), subtract(Xs, Ys, Zs).
subtract([X|Xs], Ys, [X|Zs]) :- subtract(Xs, Ys, Zs).

intersection([], _, []).
intersection([X|Xs], Ys, [X|Zs]) :- member(X, Ys), intersection(Xs, Ys, Zs).
intersection([_|Xs], Ys, Zs) :- intersection(Xs, Ys, Zs).

union([], Ys, Ys).
union([X|Xs], Ys, Zs) :- member(X, Ys), union(Xs, Ys, Zs).
union([X|Xs], Ys, [X|Zs]) :- union(Xs, Ys, Zs).

subseq([], [], []).
subseq([X|Xs], [X|Some], Rest) :- subseq(Xs, Some, Rest).
subseq([X|Xs], Some, [X|Rest]) :- subseq(Xs, Some, Rest).

subset([], _).
subset([X|Xs], Ys) :- member(X, Ys), subset(Xs, Ys).

flatten(Nested, Flat) :- leaves(Nested, Leaves, []), Flat = Leaves.

leaves(Leaf, [Leaf|Rest], Rest).
leaves(Nil, Rest, Rest) :- Nil == [].
leaves(Cell, Leaves, Rest) :-
    nonvar(Cell), Cell = [X|Xs], leaves(X, Leaves, Middle), leaves(Xs, Middle, Rest).

clumped([], []).
clumped([X|Xs], [X-N|Runs]) :- '$sfl_integer'(N), clumped(Xs, Runs).
clumped([_|Xs], Runs) :- clumped(Xs, Runs).

max_member(X, Xs) :- length(Xs, _), member(X, Xs).
min_member(X, Xs) :- length(Xs, _), member(X, Xs).
max_member(Order, Best, [X|Xs]) :- best(Xs, Order, X, Best).
min_member(Order, Best, [X|Xs]) :- best(Xs, Order, X, Best).

best([], _, Best, Best).
best([X|Xs], Order, Old, Best) :-
    ( true ; call(Order, X, Old) ; call(Order, Old, X) ),
    ( New = X ; New = Old ),
    best(Xs, Order, New, Best).

sum_list([], Sum) :- '$sfl_number'(Sum).
sum_list([X|Xs], Sum) :- '$sfl_need_ground'(X), sum_list(Xs, Sum).
sumlist(Xs, Sum) :- sum_list(Xs, Sum).
max_list(Xs, Max) :- extreme(Xs, Max).
min_list(Xs, Min) :- extreme(Xs, Min).
numlist(Low, High, Ns) :-
    ( '$sfl_in_swi' -> '$sfl_need_ground'(Low-High) ; true ),
    '$sfl_integer'(Low), '$sfl_integer'(High), '$sfl_integers'(Ns).

% A lone element is not evaluated.
extreme([X], X).
extreme([X, Y|Xs], Extreme) :- '$sfl_ground'([X, Y|Xs]), is_list(Xs), '$sfl_number'(Extreme).
