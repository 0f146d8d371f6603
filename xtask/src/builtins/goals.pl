% Goals for the samples to pass around.
bind(a).
unless_a(X, Y) :- ( X = a -> true ; bind(Y) ).
wrap(X, f(X)).
twice(X, f(X, X)).
same(X, X).
pick(a).
pick(f(_)).
pick(f(X, X)).
entry(k(X), v(X)).
entry(k(_), w).
entry(j, 1).
order(<, a, _).
order(=, X, X).
order(>, _, _).
step(X, Old, [X|Old]).
step(X, Y, Old, [X-Y|Old]).
step(X, Y, Z, Old, [X-Y-Z|Old]).
step(W, X, Y, Z, Old, [W-X-Y-Z|Old]).
item(X, [X|Rest], Rest).
:- dynamic(fact/2).
fact(X, f(X)).
binary :- set_stream(input, type(binary)), set_stream(output, type(binary)).
ok.
ok(_).
ok(_, _).
ok(_, _, _).
ok(_, _, _, _).
ok(_, _, _, _, _).
ok(_, _, _, _, _, _).
ok(_, _, _, _, _, _, _).
ok(_, _, _, _, _, _, _, _).
