% Its predicates are rows, or are described with the built-ins.
:- module(read_util, []).
