% The variable that nb_setval/2 stores is the global's own cell, which b_setval/2 overwrites.
top :- nb_setval(key, _), nb_getval(key, Value), Value = [], b_setval(key, f(_)), probe(Value).
probe(_).
