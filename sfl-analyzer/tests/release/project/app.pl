:- module(app, [top/0, same/2]).
:- use_module(library(helper)).
:- mode(same(+, ?)).
top :- same(X, Y), help(X), missing(Y), count(_).
same(X, X).
count(N) :- _ is N + 1.
unused.
