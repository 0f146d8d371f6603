% A variable is first met in one branch only, or under a negation.
top :- case, fail.
top.
case :- ( X = a ; true ), probe1(X).
case :- ( X = f(Y), fail ; true ), probe2(X, Y).
case :- ( pick(X), X == b -> Y = X ; Y = f(X) ), probe3(X, Y).
case :- \+ ( pick(X), fail ), probe4(X).
case :- ( true ; X = Y ), ( X = f(Z) ; true ), probe5(Y, Z).
pick(a).
probe1(_).
probe2(_, _).
probe3(_, _).
probe4(_).
probe5(_, _).
