:- module(format, [format_/4, portray_clause_/3]).

format_(Format, _, S0, S) :- '$sfl_need_ground'(Format), text(S0, S).
portray_clause_(_, S0, S) :- text(S0, S).

text(S, S).
text([Char|S0], S) :- '$sfl_ground'(Char), text(S0, S).
