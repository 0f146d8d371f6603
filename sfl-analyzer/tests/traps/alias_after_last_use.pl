% The variable that carries the sharing is dead before the sharing matters.
top :- case, fail.
top.
case :- A = f(X), B = g(X), pass, A = f(h(Y, Y)), probe1(B).
case :- A = f(X, X), pass, A = f(P, Q), probe2(P, Q).
case :- ( X = Y ; true ), A = f(X, Y), pass, probe3(A).
case :- ( A = f(X) ; A = g(Y) ), ( B = X ; B = Y ), probe4(A, B).
pass.
probe1(_).
probe2(_, _).
probe3(_).
probe4(_, _).
