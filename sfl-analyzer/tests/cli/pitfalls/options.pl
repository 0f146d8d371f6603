% Options and words that a predicate does not know.
a(F, S) :- open(F, read, S, [encodng(utf8)]).  % expect: option warning
b(F, S) :- open(F, r, S).  % expect: option
c(F, S) :- open(F, read, S, [type(binnary)]).  % expect: option
d(T) :- write_term(T, [quoted(yes)]).  % expect: option
e(F, Rows) :- csv_read_file(F, Rows, [seperator(0';)]).  % expect: option

f(F, S) :- open(F, update, S, [type(binary), reposition(true)]).
g(T, Quoted) :- write_term(T, [quoted(Quoted), max_depth = 3]).
