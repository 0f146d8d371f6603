:- module(clpz, [op(150, fx, #)]).
:- reexport(library(clpfd)).
