% Which variables are witnesses depends on the terms at run time.
top :- case, fail.
top.
case :- bagof(V, K^entry(K, V), Vs), probe1(K, Vs).
case :- Goal = K^entry(K, V), bagof(V, Goal, Vs), probe2(K, Vs).
case :- T = f(X), bagof(V, member(T-V, [f(a)-1]), Vs), probe3(X, Vs).
case :- bagof(X, member(X, [A, B, A]), L), probe4(A, B, L).
case :- setof(X, member(X, [A, B, A]), L), probe5(A, B, L).
case :- bagof(V, twice(K, V), [P, Q]), probe6(K, P, Q).
case :- X = Y, bagof(X, Y = a, L), probe7(X, L).
case :- bagof(t, X = Y, _), probe8(X, Y).
case :- bagof(X, X = f(Y), [Z]), Y = a, probe9(Z).
entry(key(A), value(A)).
twice(key(A), one(A)).
twice(key(A), two(A)).
probe1(_, _).
probe2(_, _).
probe3(_, _).
probe4(_, _, _).
probe5(_, _, _).
probe6(_, _, _).
probe7(_, _).
probe8(_, _).
probe9(_).
