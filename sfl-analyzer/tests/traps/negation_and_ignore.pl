% A goal that fails halfway leaves nothing, and one that is ignored may or may not bind.
top :- case, fail.
top.
case :- ignore(( X = a, fail )), probe1(X).
case :- maybe_bound(Y), ignore(( nonvar(Y), X = a )), probe2(X).
case :- \+ \+ X = Y, not(not(X = a)), probe3(X, Y).
case :- forall(fail, fail), probe4(_).
case :- \+ forall(maybe_bound(X), nonvar(X)), probe5(X).
case :- maybe_bound(X), \+ \+ X = a, probe6(X).
case :- maybe_bound(X), \+ \+ var(X), \+ ground(X), probe7(X).
maybe_bound(_).
maybe_bound(a).
probe1(_).
probe2(_).
probe3(_, _).
probe4(_).
probe5(_).
probe6(_).
probe7(_).
