% Each predicate of this library is a row.
:- module(gensym, []).
