% A lambda is copied before the call, except for its free variables.
top :- case, fail.
top.
case :- call([Y]>>( X = a, Y = f(X) ), Z), probe1(X, Z).
case :- call({X}/[Y]>>( Y = f(X) ), Z), probe2(X, Z).
case :- maplist([Y]>>( Y = f(X) ), [A, B]), probe3(X, A, B).
case :- call([X]>>same(X), A, B), probe4(A, B).
same(X, X).
probe1(_, _).
probe2(_, _).
probe3(_, _, _).
probe4(_, _).
