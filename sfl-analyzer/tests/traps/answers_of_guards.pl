% Clauses that seem to exclude each other, or to cover every call, and do not.
top :- case, fail.
top.

case :- member(X, [_, a]), bound_late(X).
case :- aliased(X, X).
case :- member(X, [0, 0.0, 1]), zero(X).
case :- X is nan, ordered(X, 1).
case :- member(X, [1.5, 2]), between_bounds(X).
case :- set_random(seed(1)), between(1, 20, _), toss(random(2)).
case :- member(X, [f(_), f(a)]), partial(X).
case :- member(X, [1, 2]), local_cut(X).
case :- member(X, [1, 2]), cut_then_fail(X).
case :- member(X, [1, 2]), branch_cut(X, _).
case :- outputs(X, X).
case :- member(X, [a, b]), renamed(X).
case :- recovered(_).
case :- member(X, [[], [a], [a|b]]), walk(X).
case :- member(X, [1, _]), negated(X).
case :- grouped(_, _).

bound_late(X) :- X = a, nonvar(X).
bound_late(X) :- var(X).

aliased(a, Y) :- nonvar(Y).
aliased(_, Y) :- var(Y).

zero(X) :- X =:= 0.
zero(X) :- X \== 0.

ordered(X, Y) :- X < Y.
ordered(X, Y) :- X >= Y.

between_bounds(X) :- X > 1.
between_bounds(X) :- X < 2.

toss(X) :- X > 0.
toss(X) :- X =< 0.

partial(f(a)).
partial(f(b)).

local_cut(X) :- call((X > 0, !)).
local_cut(X) :- \+ \+ ( X > 0, ! ).
local_cut(X) :- ( X > 0, ! -> true ; true ).

cut_then_fail(X) :- ( X > 1, ! ; true ), X < 2.
cut_then_fail(_).

branch_cut(X, Y) :- member(Y, [a, b]), ( X > 1 -> ! ; true ).

outputs(a, b).

renamed(X) :- Y = Z, Y = a, Z = X.

recovered(X) :- catch(answer_then_raise(X), _, X = 2).
answer_then_raise(1).
answer_then_raise(_) :- throw(late).

walk([]).
walk([_|Xs]) :- walk(Xs).

negated(X) :- \+ var(X).

grouped(K, Vs) :- bagof(V, member(K-V, [a-1, b-2]), Vs).
