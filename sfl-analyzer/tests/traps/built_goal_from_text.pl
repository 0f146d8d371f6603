% The name of the goal appears nowhere in the program.
top :- case, fail.
top.
case :- atom_concat(tar, get, Name), call(Name, X, Y), probe1(X, Y).
case :- term_to_atom(Goal, 'second(X, X)'), Goal, probe2(Goal).
target(A, f(A)).
second(_, g(_)).
probe1(_, _).
probe2(_).
