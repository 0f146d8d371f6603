% shift/1 leaves reset/3 before the goal has bound anything, and the rest runs later.
top :- case, fail.
top.
case :- reset(( shift(out(Y)), X = a ), Ball, Rest), probe1(X, Y, Ball), call(Rest), probe2(X).
case :- reset(paused(X), out(f(_)), Rest), call(Rest), probe3(X).
paused(X) :- shift(out(X)), probe4(X).
probe1(_, _, _).
probe2(_).
probe3(_).
probe4(_).
