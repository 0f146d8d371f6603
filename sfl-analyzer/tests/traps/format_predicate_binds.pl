% A directive that the program adds binds an argument of format/3.
top :- format_predicate(0'y, bind(_, _)), format(atom(_), "~y", [X]), see(X).
bind(_, 1).
see(_).
