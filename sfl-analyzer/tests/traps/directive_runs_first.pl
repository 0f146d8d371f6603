% A directive calls a predicate and adds a clause before the entry runs.
:- dynamic setting/1.
remember(X) :- assertz(setting(X)).
:- remember(f(V, V)).
top :- case, fail.
top.
case :- setting(X), probe(X).
probe(_).
