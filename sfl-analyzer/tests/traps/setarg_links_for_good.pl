% Backtracking restores the argument, and the variable that was written there then has its old value.
top :- Cell = g(a), keep(New), \+ \+ setarg(1, Cell, New), probe(New).
keep(_).
probe(_).
