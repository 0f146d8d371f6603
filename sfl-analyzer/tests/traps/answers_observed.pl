% Each predicate ends in another way, and the cut hides what backtracking would show.
top :- hidden(_), single(_), !, \+ none(b), catch(raises(_), stop, true).
hidden(1).
hidden(2).
single(1).
single(2) :- none(b).
none(a).
raises(_) :- throw(stop).
