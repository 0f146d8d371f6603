% The stored term is a copy, but each reader gets the same one.
top :- case, fail.
top.
case :- nb_setval(key, f(X)), nb_getval(key, A), nb_getval(key, B), probe1(X, A, B).
case :- nb_setval(key, f(_)), nb_getval(key, f(A)), fill, probe2(A).
fill :- nb_getval(key, f(g(V, V))).
probe1(_, _, _).
probe2(_).
