% copy_predicate_clauses/2 adds clauses, whose bodies run under the new name.
:- dynamic to/1.
top :- assertz(to(1)), atom_concat(t, o, Name), copy_predicate_clauses(from/1, Name/1), forall(to(X), see(X)).
from(X) :- inner(X).
inner(f(_)).
see(_).
