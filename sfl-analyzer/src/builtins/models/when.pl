:- module(when, [when/2]).
:- meta_predicate when(+, 0).

when(Condition, Goal) :- '$sfl_need_bound'(Condition), wait(Condition, Goal).

wait(Condition, Goal) :- ground(Condition), !, call(Goal).
wait(nonvar(X), Goal) :- nonvar(X), !, call(Goal).
wait(Condition, Goal) :- '$sfl_store'(Condition), '$sfl_later'(Goal).
