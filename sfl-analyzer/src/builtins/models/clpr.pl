:- module(clpr, []).
:- reexport(library(clpq)).
