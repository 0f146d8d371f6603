:- module('$text', [term_string/2, term_string/3, term_to_atom/2]).

term_to_atom(_, Text) :- var(Text), !, '$sfl_ground'(Text).
term_to_atom(Term, Text) :- ground(Text), '$sfl_any'(Term).

term_string(Term, Text) :- term_to_atom(Term, Text).

term_string(_, Text, Options) :- var(Text), !, '$sfl_ground'(Text), '$sfl_linear'(Options).
term_string(Term, Text, Options) :- ground(Text), '$sfl_havoc'(Term, Options).
