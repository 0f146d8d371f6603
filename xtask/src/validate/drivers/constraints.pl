% Constraints, whose solvers live on attributes and on changes in place.
:- use_module([library(clpfd), library(clpb)]).

top :- ( triangle(_) ; schedule(_) ; circuit(_) ), fail.
top.

triangle([A, B, C]) :-
    [A, B, C] ins 1..6,
    A * A + B * B #= C * C,
    A #< B,
    labeling([ff], [A, B, C]).

schedule(Slots) :-
    Slots = [A, B, C],
    Slots ins 1..3,
    all_distinct(Slots),
    A #> B #<==> Late,
    sum([Late, C], #=<, 2),
    element(_, Slots, 3),
    copy_term(Slots, _, _),
    label(Slots).

circuit([X, Y, Carry]) :-
    sat(Carry =:= X * Y),
    taut(Carry =< X, _),
    sat_count(X + Y, _),
    labeling([X, Y, Carry]).
