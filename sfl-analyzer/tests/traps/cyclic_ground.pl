% A cycle makes a term ground, or keeps it from being so.
top :- case, fail.
top.
case :- X = f(Y), Y = g(X), probe1(X, Y).
case :- knot(X, X), probe2(X).
case :- X = f(X, Y), X = f(Z, a), probe3(X, Y, Z).
case :- X = f(Y, Z), Y = X, Z = g(_), probe4(X, Y, Z).
case :- X = f(X, A), Y = f(f(Y, B), C), X = Y, probe5(A, B, C).
case :- hidden(X, T), X = T, probe6(X, T).
knot(X, f(X)).
hidden(X, f(X)).
hidden(X, g(X, _)).
hidden(X, X).
probe1(_, _).
probe2(_).
probe3(_, _, _).
probe4(_, _, _).
probe5(_, _, _).
probe6(_, _).
