% A meta-argument is built before it runs, so its new variable lies in the cell that is overwritten.
top :- findall(x, nb_setarg(1, g(New), a), _), probe(New).
probe(_).
