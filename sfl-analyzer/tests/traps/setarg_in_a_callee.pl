% The callee changes a part of a term, and a functor that was known is gone.
top :- case, fail.
top.
case :- fresh(Cell), Box = box(Cell), spoil(Cell, V), probe1(Box, V).
case :- fresh(Cell), setarg(1, Cell, b), Cell = cell(b), probe2(Cell).
case :- fresh(Cell), setarg(1, Cell, b), ( Cell = cell(a) -> true ; probe3(Cell) ).
case :- fresh(Cell), duplicate_term([x], List), Both = Cell-List, setarg(2, List, Cell), \+ is_list(List), probe4(Both).
case :- T = f(X), X = a, setarg(1, T, _), probe5(X, T).
case :- T = f(g(X)), setarg(1, T, a), ground(T), probe6(X).
fresh(Cell) :- duplicate_term(cell(a), Cell).
spoil(Cell, V) :- setarg(1, Cell, f(V, V)).
probe1(_, _).
probe2(_).
probe3(_).
probe4(_).
probe5(_, _).
probe6(_).
