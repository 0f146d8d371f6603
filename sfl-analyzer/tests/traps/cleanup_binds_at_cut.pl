% The cut runs the cleanup, which binds a variable that the cut does not mention.
top :- case, fail.
top.
case :- call_cleanup(member(_, [a, b]), X = f(_)), probe1(X), !, probe2(X).
probe1(_).
probe2(_).
