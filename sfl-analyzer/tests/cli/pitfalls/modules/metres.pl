:- module(metres, [length_of/2]).
length_of(mile, 1609).
