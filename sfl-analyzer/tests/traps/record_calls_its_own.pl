% make_point/2 calls the record's other predicates, and a field's type may be another record.
:- use_module(library(record)).
:- record point(x:integer=0, y).
:- record line(from:point, to).
top :- make_point([x(1)], P), make_line([from(P)], L), line_from(L, Q), probe(Q).
probe(_).
