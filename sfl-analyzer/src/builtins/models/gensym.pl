% Each predicate of this library has a signature.
:- module(gensym, []).
