:- module(dcg_high_order, [foreach/4, foreach/5, optional/4, sequence/4, sequence/5, sequence/7]).
:- meta_predicate
    foreach(0, //, ?, ?), foreach(0, //, //, ?, ?), optional(//, //, ?, ?),
    sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?).

optional(Wanted, Otherwise, S0, S) :- ( phrase(Wanted, S0, S) ; phrase(Otherwise, S0, S) ).

sequence(Item, Xs, S0, S) :- items(Xs, Item, S0, S).

items([], _, S, S).
items([X|Xs], Item, S0, S) :- call(Item, X, S0, S1), items(Xs, Item, S1, S).

sequence(Item, Gap, Xs, S0, S) :- spaced(Xs, Item, Gap, S0, S).
sequence(Open, Item, Gap, Close, Xs, S0, S) :-
    phrase(Open, S0, S1), spaced(Xs, Item, Gap, S1, S2), phrase(Close, S2, S).

spaced([], _, _, S, S).
spaced([X], Item, _, S0, S) :- call(Item, X, S0, S).
spaced([X|Xs], Item, Gap, S0, S) :-
    call(Item, X, S0, S1), phrase(Gap, S1, S2), spaced(Xs, Item, Gap, S2, S).

% The rounds keep each other's bindings, but not the generator's.
foreach(Generator, Item, S0, S) :- foreach(Generator, Item, [], S0, S).
foreach(Generator, Item, Gap, S0, S) :-
    '$sfl_havoc'(Item-Gap, S0-S),
    (   true
    ;   '$sfl_havoc'(Item-Gap-S0-S, S1-S2-S3),
        ( call(Generator), phrase(Item, S1, S2) ; phrase(Gap, S2, S3) )
    ).
