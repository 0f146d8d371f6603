% SWI-Prolog compiles @/2 in line, so the cut in it prunes the second clause.
top :- ignore(sign(1, _)).
sign(X, negative) :- @((!, X < 0), user).
sign(_, other).
