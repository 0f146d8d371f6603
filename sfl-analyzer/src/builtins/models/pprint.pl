% Each predicate of this library has a signature.
:- module(prolog_pretty_print, []).
