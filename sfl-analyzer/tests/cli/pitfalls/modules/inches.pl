:- module(inches, [length_of/2]).
length_of(foot, 12).
factor(2.54).
