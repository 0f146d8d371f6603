:- module(dcg_basics,
    [ alpha_to_lower/3, atom/3, blank/2, blanks/2, blanks_to_nl/2, csym/3, csymf/3, digit/3,
      digits/3, eol/2, eos/2, float/3, integer/3, nonblank/3, nonblanks/3, number/3,
      prolog_symbol/3, prolog_var_name/3, remainder/3, string/3, string_without/4, white/2,
      whites/2, xdigit/3, xdigits/3, xinteger/3 ]).

eos(S0, S) :- S0 = [], S = [].
remainder(Rest, S0, S) :- Rest = S0, S = [].

string([], S, S).
string([C|Cs], [C|S0], S) :- string(Cs, S0, S).
string_without(_, Cs, S0, S) :- string(Cs, S0, S).

blank(S0, S) :- code(_, S0, S).
white(S0, S) :- code(_, S0, S).
csym(C, S0, S) :- code(C, S0, S).
csymf(C, S0, S) :- code(C, S0, S).
digit(C, S0, S) :- code(C, S0, S).
nonblank(C, S0, S) :- code(C, S0, S).
xdigit(Weight, S0, S) :- derived(Weight, S0, S).
alpha_to_lower(C, S0, S) :- ( derived(C, S0, S) ; S0 = [X|S], var(X), X = C ).

blanks(S0, S) :- codes(S0, S).
blanks_to_nl(S0, S) :- codes(S0, S).
eol(S0, S) :- codes(S0, S).
whites(S0, S) :- codes(S0, S).

atom(X, S0, S) :- '$sfl_need_ground'(X), codes(S0, S).
digits(X, S0, S) :- token(X, S0, S), is_list(X).
float(X, S0, S) :- numeral(X, S0, S).
integer(X, S0, S) :- ( var(X) -> '$sfl_integer'(X) ; '$sfl_ground'(X) ), codes(S0, S).
nonblanks(X, S0, S) :- token(X, S0, S), is_list(X).
number(X, S0, S) :- numeral(X, S0, S).
prolog_symbol(X, S0, S) :- token(X, S0, S).
prolog_var_name(X, S0, S) :- token(X, S0, S).
xdigits(X, S0, S) :- token(X, S0, S).
xinteger(X, S0, S) :- token(X, S0, S).

code(Value, [C|S], S) :- '$sfl_ground'(C), ( Value = C ; '$sfl_integer'(Value) ).
% A bound argument may be a character in any form.
derived(Value, [C|S], S) :- '$sfl_ground'(C), ( var(Value) -> '$sfl_integer'(Value) ; '$sfl_ground'(Value) ).
token(Value, S0, S) :- '$sfl_text'(Value), codes(S0, S).
% A bound argument is written out, whatever it is.
numeral(X, S0, S) :- ( var(X) -> '$sfl_number'(X) ; '$sfl_ground'(X) ), codes(S0, S).

codes(S, S).
codes([C|S0], S) :- '$sfl_ground'(C), codes(S0, S).
