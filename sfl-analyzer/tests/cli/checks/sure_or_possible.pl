% What is only possible is a warning, or a note if an `_` says that another clause is meant.
:- module(sure_or_possible, [convert/1, measure/2, hidden/0, in_library/0, late/1, branch/0]).

convert(Way) :- scale(Way, _).
scale(down, 1).
scale(up, X) :- X > 0. % expect: instantiation note

measure(Shape, Twice) :-
    area(Shape, Area),
    Twice is 2 * Area. % expect: instantiation warning
area(point, _).
area(square, 4).

hidden :- Sum = _ + 1, _ is Sum. % expect: instantiation error

in_library :- sum_list([_], _). % expect: instantiation error

late(Term) :- var(Term), Term =.. [f|_]. % expect: instantiation error

% The second branch is never reached.
branch :-
    (   _N =< 0 % expect: instantiation error
    ->  true
    ;   _ is _N - 1
    ).
