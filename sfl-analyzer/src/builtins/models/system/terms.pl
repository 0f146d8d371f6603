:- module('$terms',
    [ '$skip_list'/3, 'C'/3, compound_name_arguments/3, copy_term/3, nonground/2, sort/4,
      term_singletons/2, term_variables/3, unifiable/3 ]).

'C'([X|Rest], X, Rest).
'$skip_list'(Length, List, Tail) :- '$sfl_integer'(Length), '$sfl_part'(List, Tail).

compound_name_arguments(Term, Name, Args) :- nonvar(Term), !, Term =.. [Name|Args].
compound_name_arguments(Term, Name, Args) :-
    '$sfl_need_bound'(Name), '$sfl_need_bound'(Args),
    ( Args = [], '$sfl_ground'(Term-Name) ; Args = [_|_], Term =.. [Name|Args] ).

copy_term(Term, Copy, Goals) :- ground(Term), !, Copy = Term, Goals = [].
copy_term(Term, Copy, []) :- copy_term(Term, Copy).
copy_term(Term, Copy, Goals) :-
    copy_term(Term, New), '$sfl_any'(Hidden), '$sfl_part'([New, New, Hidden], Residue),
    Copy-Goals = New-Residue.

nonground(Term, X) :- '$sfl_part'(Term, Found), var(Found), X = Found.
term_singletons(Term, Xs) :- term_variables(Term, All), '$sfl_part'(All, Xs), nonvar(Xs).
unifiable(A, B, Bindings) :- '$sfl_part'([A, A, B, B], Bindings), nonvar(Bindings).

term_variables(Term, Xs, Tail) :- term_variables(Term, All), joined(All, Tail, Xs).

joined([], Tail, Tail).
joined([X|Xs], Tail, [X|Ys]) :- joined(Xs, Tail, Ys).

sort(Key, Order, Xs, Sorted) :-
    '$sfl_need_bound'(Xs), ground(Key-Order),
    (   msort(Xs, Sorted)
    ;   Key \== 0, ( Order = (@<) ; Order = (@>) ; Order = (<) ; Order = (>) ),
        is_list(Xs), some(Xs, Kept), msort(Kept, Sorted)
    ).

some([], []).
some([X|Xs], [X|Ys]) :- some(Xs, Ys).
some([_|Xs], Ys) :- some(Xs, Ys).
