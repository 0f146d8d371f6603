% Goals that the system or a library stores, and calls later.
:- use_module(library(broadcast)).
:- dynamic watched/1.
top :- by_attribute, by_listener, by_request.
by_attribute :- put_attr(X, freeze, user:woken(Y)), X = 1, see(Y).
by_listener :- prolog_listen(watched/1, changed), assertz(watched(1)).
by_request :- listen(asked(X), answer(X)), broadcast_request(asked(Y)), see(Y).
woken(a).
changed(_, _).
answer(1).
see(_).
