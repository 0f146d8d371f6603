% No run gets to a built-in with an unbound variable.
:- module(ruled_out, [back/0, timed/1, caught/0]).
back :- convert(back, _, 1).
convert(Way, A, B) :- ( Way == forth -> B is A + 1 ; A is B - 1 ).

timed(On) :-
    ( On == yes -> get_time(T0) ; true ),
    ( On == yes -> get_time(T1), D is T1 - T0, print(D) ; true ).

caught :- catch(value(X), E, true), ( var(E) -> _ is X + 1 ; true ).
value(1).
