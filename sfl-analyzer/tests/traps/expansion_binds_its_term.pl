% The expansion gives its term back, but with a variable bound.
term_expansion(Term, Term) :- Term = p(X), close_it(X).
close_it(X) :- atom_length(abc, X).
p(_).
top :- forall(p(X), probe(X)).
probe(_).
