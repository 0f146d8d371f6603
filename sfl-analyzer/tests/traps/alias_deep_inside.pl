% The variables lie deeper than any functors that an analysis keeps.
top :- case, fail.
top.
case :- wrap(X, S), wrap(Y, T), S = T, probe1(X, Y).
case :- wrap(g(X, X), S), wrap(g(A, B), S), probe2(A, B, S).
case :- wrap(a, S), wrap(X, T), ( S = T ; true ), probe3(X, T).
case :- grow(9, X, T), innermost(T, Y), probe4(X, Y, T).
wrap(X, f(f(f(f(f(f(f(f(X))))))))).
grow(0, X, g(X, X)).
grow(N, X, f(T)) :- N > 0, M is N - 1, grow(M, X, T).
innermost(g(X, _), X).
innermost(f(T), X) :- innermost(T, X).
probe1(_, _).
probe2(_, _, _).
probe3(_, _).
probe4(_, _, _).
