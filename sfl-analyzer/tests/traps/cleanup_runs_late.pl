% The cleanup runs at the cut, or after the bindings are undone.
top :- case, fail.
top.
case :- setup_call_cleanup(S = f(_), ( X = a, fail ), probe2(S, X)).
case :- call_cleanup(true, X = done), probe3(X).
case :- setup_call_cleanup(true, member(X, [a, b]), probe1(X, Y)), Y = f(Z, Z), !.
probe1(_, _).
probe2(_, _).
probe3(_).
