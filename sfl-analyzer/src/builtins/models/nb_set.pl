:- module(nb_set, [add_nb_set/2, add_nb_set/3]).

add_nb_set(X, Set) :- add_nb_set(X, Set, _).
add_nb_set(_, Set, IsNew) :-
    '$sfl_ground'(N-IsNew), '$sfl_any'(Contents), ( true ; nb_setarg(N, Set, Contents) ).
