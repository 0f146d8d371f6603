% Constraints that are lost, bypassed or too weak.
:- use_module(library(clpfd)).

loads(Loads) :-
    Loads ins 0..9,
    forall(member(Load, Loads), Load #< 5),  % expect: constraint warning
    label(Loads).
apart(A, B) :-
    [A, B] ins 0..9,
    A < B,  % expect: constraint
    label([A, B]).
order :-
    length(Places, 4),
    all_distinct(Places),
    labeling([ff], Places),  % expect: constraint
    print(Places).

checked(Loads) :- Loads ins 0..9, label(Loads), forall(member(Load, Loads), Load #< 5).
afterwards(A, B) :- [A, B] ins 0..9, label([A, B]), A < B.
given(Places) :- length(Places, 4), all_distinct(Places), label(Places).
