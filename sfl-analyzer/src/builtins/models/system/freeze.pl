:- module('$freeze', [freeze/2]).
:- meta_predicate freeze(?, 0).

freeze(X, Goal) :- nonvar(X), !, call(Goal).
freeze(X, Goal) :- '$sfl_store'(X), '$sfl_later'(Goal).
