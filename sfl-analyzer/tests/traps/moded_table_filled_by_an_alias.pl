% Both calls have one table, so the second gets a value that only the first could bind.
:- table best(_, first).
top :- best(X, X), fail.
top :- best(_, Value), probe(Value).
best(a, _).
probe(_).
