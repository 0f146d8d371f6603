% Arguments that are called, against their declarations.
:- module(closures, [twice/1, pairs/2, declared/1, solve/1, qualified/2]).
:- meta_predicate pairs(1, +), declared(0).

twice(Goal) :- forall(between(1, 2, _), Goal).  % expect: meta-predicate warning
pairs(Visit, Pairs) :- forall(member(K-V, Pairs), call(Visit, K, V)).  % expect: meta-predicate

declared(Goal) :- once(Goal).
solve(true) :- !.
solve(Goal) :- call(Goal).
qualified(Module, Goal) :- Module:Goal.
private(Goal) :- call(Goal).
