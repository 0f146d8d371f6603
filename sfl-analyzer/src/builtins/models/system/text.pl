:- module('$text', [term_string/2, term_string/3, term_to_atom/2]).

% A variable that is written falls under the second clause, so that none seems left unread.
term_to_atom(Term, Text) :- var(Text), nonvar(Term), !, '$sfl_atom'(Text).
term_to_atom(Term, Text) :- '$sfl_atom'(Text), '$sfl_any'(Term).

term_string(Term, Text) :- var(Text), nonvar(Term), !, '$sfl_string'(Text).
term_string(Term, Text) :- '$sfl_string'(Text), '$sfl_any'(Term).

term_string(Term, Text, Options) :-
    var(Text), nonvar(Term), !, '$sfl_string'(Text), '$sfl_linear'(Options).
term_string(Term, Text, Options) :-
    '$sfl_text'(Text), '$sfl_any'(Term), '$sfl_havoc'(Term, Options).
