% A variable is bound through a term that holds it, or through one that only may hold it.
top :- case, fail.
top.
case :- T = f(X), fill(T), probe1(X).
case :- maybe_inside(X, T), fill(T), probe2(X, T).
case :- maybe_same(X, Y), maybe_same(Y, Z), X = f(W, W), probe3(Y, Z).
case :- maybe_same(X, Y), g(X, Y) = g(f(A), f(B)), probe4(A, B).
fill(f(g(_))).
maybe_inside(_, f(_)).
maybe_inside(X, f(X)).
maybe_same(_, _).
maybe_same(X, X).
probe1(_).
probe2(_, _).
probe3(_, _).
probe4(_, _).
