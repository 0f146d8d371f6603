% A variable that ends up ground, or does so in one branch, is not ground yet.
top :- case, fail.
top.
case :- X = f(Y), probe1(X, Y), X = f(a).
case :- f(X, Y, Z) = f(Y, Z, W), ( W = a ; true ), probe2(X, Y, Z).
case :- either(X, Y), X = f(Z, Z), probe3(X, Y, Z).
case :- either(X, Y), ( var(X) -> probe4(X, Y) ; probe5(X, Y) ).
case :- tied(X, Y, Z), Y = a, probe6(X, Z).
case :- copy_term(X, Y), X = a, probe7(Y).
case :- findall(X, true, L), X = a, probe8(L).
either(a, _).
either(_, a).
tied(f(Y, Z), Y, Z).
probe1(_, _).
probe2(_, _, _).
probe3(_, _, _).
probe4(_, _).
probe5(_, _).
probe6(_, _).
probe7(_).
probe8(_).
