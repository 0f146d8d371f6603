% Each argument is free, yet the head or the test fails, since they are one variable.
top :- case, fail.
top.
case :- maybe_same(X, Y), two_values(X, Y).
case :- maybe_same(X, Y), bind_then_test(X, Y).
case :- maybe_same(X, Y), ( X = a, var(Y) -> true ; probe1(X, Y) ).
case :- maybe_same(X, Y), ( X \== Y -> true ; probe2(X, Y) ).
case :- maybe_same(X, Y), in_term(f(X, Y)).
case :- maybe_same(X, Y), ( unify_with_occurs_check(X, f(Y)) -> true ; probe3(X, Y) ).
maybe_same(_, _).
maybe_same(X, X).
two_values(a, b) :- !.
two_values(X, Y) :- probe4(X, Y).
bind_then_test(a, Y) :- var(Y), !.
bind_then_test(X, Y) :- probe5(X, Y).
in_term(f(a, b)) :- !.
in_term(T) :- probe6(T).
probe1(_, _).
probe2(_, _).
probe3(_, _).
probe4(_, _).
probe5(_, _).
probe6(_).
