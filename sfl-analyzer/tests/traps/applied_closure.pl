% apply/2 adds a list of arguments to a closure that has some already.
top :- apply(probe(X, a), [X, _]).
probe(_, _, _, _).
