% A global variable carries a term to a predicate that has no arguments.
top :- case, fail.
top.
case :- b_setval(key, X), fill, probe1(X).
case :- b_setval(key, f(X, Y)), b_getval(key, f(Z, Z)), probe2(X, Y).
fill :- b_getval(key, f(V, V)).
probe1(_).
probe2(_, _).
