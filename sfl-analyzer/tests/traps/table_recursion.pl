% Left recursion ends under a table, and its answers are copies.
:- table path/2, wrapped/2.
top :- case, fail.
top.
case :- path(X, Y), probe1(X, Y).
case :- T = f(X, Y), wrapped(X, Y), probe2(T).
path(X, Z) :- path(X, Y), edge(Y, Z).
path(X, X).
edge(a, f(_)).
edge(f(X), g(X, X)).
wrapped(X, f(X)).
probe1(_, _).
probe2(_).
