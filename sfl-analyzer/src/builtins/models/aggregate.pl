:- module(aggregate, [aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4, foreach/2]).
:- meta_predicate
    aggregate(?, ^, -), aggregate(?, ?, ^, -), aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -),
    foreach(0, 0).

aggregate_all(count, Goal, N) :- !, findall(x, Goal, _), '$sfl_integer'(N).
aggregate_all(bag(X), Goal, Xs) :- !, findall(X, Goal, Xs).
aggregate_all(set(X), Goal, Set) :- !, findall(X, Goal, Xs), sort(Xs, Set).
aggregate_all(How, Goal, Result) :-
    counted(How), shaped(How, Result), findall(How, Goal, All), result(How, All, Result).
% Without a solution, the expression itself may be returned.
aggregate_all(max(X), _, X) :- nonvar(X).
aggregate_all(min(X), _, X) :- nonvar(X).
% A witness that the goal leaves unbound is no copy, but one of the variables of the call.
aggregate_all(max(_, W), Goal, max(N, X)) :- left_unbound(W, Goal, N), '$sfl_part'(W-Goal, X).
aggregate_all(min(_, W), Goal, min(N, X)) :- left_unbound(W, Goal, N), '$sfl_part'(W-Goal, X).

left_unbound(W, Goal, N) :- findall(x, (Goal, var(W)), [_|_]), '$sfl_ground'(N).

% These results get their functor before the goal runs.
shaped(max(_, _), max(_, _)).
shaped(min(_, _), min(_, _)).
shaped(_, _).

aggregate_all(How, Key, Goal, Result) :-
    counted(How), findall(Key-How, Goal, All), result(How, All, Result).
aggregate(How, Goal, Result) :- counted(How), bagof(How, Goal, All), result(How, All, Result).
aggregate(How, Key, Goal, Result) :-
    counted(How), bagof(Key-How, Goal, All), result(How, All, Result).

% In a template of several operations, a variable in place of one becomes `count`.
counted(How) :- var(How), How = sum(_).
counted(count) :- !.
counted(sum(_)) :- !.
counted(bag(_)) :- !.
counted(set(_)) :- !.
counted(max(_)) :- !.
counted(min(_)) :- !.
counted(max(_, _)) :- !.
counted(min(_, _)) :- !.
counted(How) :- '$sfl_part'(How, Operations), '$sfl_ground'(Operations).

result(count, _, N) :- !, '$sfl_integer'(N).
result(sum(_), _, N) :- !, '$sfl_number'(N).
result(_, All, Result) :- '$sfl_part'(All, Result).

% The rounds keep each other's bindings, but not the generator's.
foreach(Generator, Goal) :- '$sfl_havoc'(Goal), ( true ; call(Generator), call(Goal) ).
