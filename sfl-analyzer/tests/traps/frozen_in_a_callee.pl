% The goal is delayed in one predicate and woken in another, by a head or by a built-in.
top :- case, fail.
top.
case :- delay(X, Y), bind(X), probe1(Y).
case :- delay(X, Y), X is 1 + 1, probe2(Y).
case :- delay(X, Y), test_after_head(X, Y).
case :- delay(X, Y), copy_term(X-Y, A-B), A = a, probe3(Y, B).
case :- delay(X, Y), findall(X-Y, true, [A-B]), A = a, probe4(Y, B).
delay(X, Y) :- freeze(X, Y = f(Z, Z)).
bind(a).
test_after_head(a, Y) :- nonvar(Y), probe5(Y).
probe1(_).
probe2(_).
probe3(_, _).
probe4(_, _).
probe5(_).
