% An expansion that a directive asserts adds a clause to p/1.
:- assertz(term_expansion(generate, p(_))).
p(1).
generate.
top :- forall(p(X), probe(X)).
probe(_).
