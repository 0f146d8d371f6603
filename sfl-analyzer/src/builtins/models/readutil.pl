% Its predicates have signatures, or are described with the built-ins.
:- module(read_util, []).
