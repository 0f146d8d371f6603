:- module(never, [count/2, paint/0, twice/1, unset/0, asks/0, drives/0, serve/1, gives_up/1]).

count([_|Xs], N) :-
    count(Xs, M), % expect: never-succeeds warning
    N is M + 1.

paint :- colour(gren). % expect: never-succeeds
colour(red).
colour(green).

twice(X) :- X = 1, X = 2. % expect: never-succeeds

unset :- atom(_Name). % expect: never-succeeds

% These are plainly meant.
asks :- \+ colour(blue), ( colour(pink) -> true ; true ).
drives :- colour(C), write(C), fail.
drives.
serve(Stream) :- read(Stream, Request), write(Request), serve(Stream).
gives_up(Why) :- raise(Why).
raise(Why) :- throw(Why).
