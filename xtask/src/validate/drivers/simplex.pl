% Solves an integer program and a transportation problem.
:- use_module(library(simplex)).

top :-
    gen_state(S0), constraint([2*x, 3*y] =< 12, S0, S1), constraint([x, y] >= 1, S1, S2),
    constraint(integral(x), S2, S3), maximize([5*x, 4*y], S3, S), variable_value(S, x, X), print(X),
    transportation([10, 15], [5, 20], [[1, 2], [3, 1]], Plan), print(Plan).
