% nb_setarg/3 duplicates its value, but not an unbound variable, and backtracking leaves it there.
top :- Cell = cell(a), \+ \+ nb_setarg(1, Cell, X), probe(Cell, X).
top :- Cell = cell(a), ( keep(Cell, f(X)), fail ; probe(Cell, X) ).
keep(Cell, f(X)) :- nb_setarg(1, Cell, X).
probe(_, _).
