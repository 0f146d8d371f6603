% The woken goal aliases two variables, and sees bindings made after it was delayed.
top :- case, fail.
top.
case :- when(nonvar(Go), X = Y), T = f(X, Y), Go = go, probe1(X, Y, T).
case :- freeze(Go, probe2(X, Y)), X = f(Y, Y), Go = go.
case :- when(?=(X, Y), Z = f(_)), X = Y, probe3(X, Z).
case :- freeze(X, true), frozen(X, Goal), probe4(X, Goal).
case :- freeze(X, Y = a), copy_term(X, Copy, Goals), probe5(X, Y, Copy, Goals).
probe1(_, _, _).
probe2(_, _).
probe3(_, _).
probe4(_, _).
probe5(_, _, _, _).
