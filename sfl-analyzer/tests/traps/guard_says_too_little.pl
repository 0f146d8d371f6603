% That a guard of several parts failed says nothing of any one part.
top :- case, fail.
top.
case :- both(_, a).
case :- after_head(b, _).
case :- inner(_).
case :- ( var(X), X = f(Y), nonvar(Y) -> true ; probe1(X) ).
case :- X = f(_), ( atomic(X) -> true ; nonvar(X), fail -> true ; probe2(X) ).
case :- then_fails(_).
both(X, Y) :- var(X), var(Y), !.
both(X, Y) :- probe3(X, Y).
after_head(a, X) :- var(X), !.
after_head(_, X) :- probe4(X).
inner(f(X)) :- nonvar(X), !.
inner(X) :- probe5(X).
then_fails(X) :- var(X), never, !.
then_fails(X) :- probe6(X).
never :- 1 > 2.
probe1(_).
probe2(_).
probe3(_, _).
probe4(_).
probe5(_).
probe6(_).
