% Backtracking restores the argument, and the variable that was put there then has its old value.
top :- T = g(a, X), ( true ; true ), probe(X), setarg(1, T, X), fail.
top.
probe(_).
