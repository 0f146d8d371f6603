:- module(fathoms, [length_of/2]).
length_of(cable, 100).
