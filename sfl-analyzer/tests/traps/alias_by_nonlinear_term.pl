% Unifying with a non-linear term aliases the variables of the other side.
top :- case, fail.
top.
case :- twins(T), T = f(X, Y), probe1(X, Y).
case :- apart(T), U = box(T), twins(T), probe2(U).
case :- f(X, Y, Z) = f(A, A, B), B = g(X), probe3(X, Y, Z).
case :- opaque(f(X, Y), S), opaque(f(Y, Z), T), S = T, probe4(X, Y, Z, S).
case :- opaque(f(X, g(Y, Z)), S), opaque(f(g(W, W), X), T), S = T, probe5(Y, Z, W).
twins(f(V, V)).
apart(f(_, _)).
opaque(T, T).
opaque(_, other).
probe1(_, _).
probe2(_).
probe3(_, _, _).
probe4(_, _, _, _).
probe5(_, _, _).
