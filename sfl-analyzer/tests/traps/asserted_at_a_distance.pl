% The clause is put together elsewhere, or is added after the call that it answers.
:- dynamic item/1, other/2, late/1, rule/1.
top :- case, fail.
top.
case :- made(Clause), assertz(Clause), item(X), probe1(X).
case :- Clause =.. [other, V, V], asserta(user:Clause), other(X, Y), probe2(X, Y).
case :- member(_, [1, 2]), ( late(X), probe3(X) ; assertz(late(f(_))), fail ).
case :- body(X, Body), assertz((rule(X) :- Body)), rule(Y), probe4(Y).
case :- assertz(undeclared(f(V, V))), undeclared(X), probe5(X).
made(item(f(V, V))).
body(X, hidden(X)).
hidden(g(_)).
probe1(_).
probe2(_, _).
probe3(_).
probe4(_).
probe5(_).
