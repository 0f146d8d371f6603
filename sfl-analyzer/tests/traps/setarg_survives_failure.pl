% The change outlives the branch, the negation or the clause that made it.
top :- case, fail.
top.
case :- fresh(Cell), ( spoil(Cell), fail ; probe1(Cell) ).
case :- fresh(Cell), \+ \+ spoil(Cell), probe2(Cell).
case :- fresh(Cell), findall(x, spoil(Cell), _), probe3(Cell).
case :- fresh(Cell), two_clauses(Cell).
case :- fresh(Cell), member(_, [1, 2]), probe4(Cell), spoil(Cell).
case :- fresh(Cell), catch(( spoil(Cell), throw(out) ), out, probe5(Cell)).
fresh(Cell) :- duplicate_term(cell(a), Cell).
spoil(Cell) :- nb_setarg(1, Cell, f(V, V)).
two_clauses(Cell) :- spoil(Cell), fail.
two_clauses(Cell) :- probe6(Cell).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_).
