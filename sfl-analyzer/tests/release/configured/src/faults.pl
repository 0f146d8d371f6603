% Findings of many codes, all of which the baseline accepts.
:- module(faults, [main/0, sign/2]).
:- use_module(library(vendored)).
:- use_module(part(first)).
:- use_module(extra(second)).
:- use_module(absent).
:- mode(positive(+)).
:- det(sign/2).

main :- vendored, first, second, fault(_).

fault(undefined) :- lists:nowhere(1).
fault(instantiation) :- _ is _ + 1.
fault(type) :- atom_length(f(x), _).
fault(format) :- format("~w and ~w", [one]).
fault(permission) :- assertz(positive(0)).
fault(mode) :- positive(_).
fault(loop) :- spin.
fault(failure) :- colour(green).
fault(singleton) :- colour(Colour).
fault(cycle) :- X = f(X).

positive(1).

colour(red).
spin :- spin.
colour(blue).

sign(N, negative) :- N < 0.
sign(_, other).

broken( :- .
