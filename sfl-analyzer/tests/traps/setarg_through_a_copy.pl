% A copy of a ground term is the same term, so a change to one shows in the other.
top :- case, fail.
top.
case :- duplicate_term(cell(a), Cell), copy_term(Cell, Copy), setarg(1, Copy, V), probe1(Cell, V).
case :- T = f(X), setarg(1, T, a), probe2(X).
case :- duplicate_term(cell(a), Cell), setarg(1, Cell, Cell-V), probe3(Cell, V).
probe1(_, _).
probe2(_).
probe3(_, _).
