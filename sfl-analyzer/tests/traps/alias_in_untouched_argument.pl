% The callee never looks at its second argument, which changes all the same.
top :- case, fail.
top.
case :- first(X, X), probe1(X).
case :- T = f(X), first(X, T), probe2(T).
case :- maybe_same(X, Y), first(X, Y), probe3(Y).
case :- T = f(X, Y), join_two(X, Y, T), probe4(T).
case :- swapping(s(s(0)), X, Y, Z), probe5(X, Y, Z).
first(g(V, V), _).
join_two(X, X, _).
maybe_same(_, _).
maybe_same(X, X).
swapping(0, f(_), _, _).
swapping(s(N), X, Y, Z) :- swapping(N, Y, Z, X).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_, _, _).
