% A directive compiles one more clause into a static predicate.
:- compile_aux_clauses([p(_)]).
p(1).
top :- forall(p(X), probe(X)).
probe(_).
