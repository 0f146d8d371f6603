% Each predicate of this library is a row.
:- module(read_util, []).
