% A name from text stays one in a program that also changes terms in place.
top :- sub_atom(xprobe, 1, _, 0, Name), call(Name, Name).
reset(State) :- nb_setarg(1, State, 0).
probe(_).
