:- module(dif, [dif/2]).

% It binds nothing, but a variable that it watches no longer unifies with every term.
dif(X, Y) :- ground(X-Y), !, X \== Y.
dif(X, Y) :- X \== Y, '$sfl_store'(X-Y).
