% A dynamic predicate has the types of what is asserted, however that is done.
:- dynamic written/1, passed/1, ruled/1, listed/1.
listed(f(_)).
top :- assertz(written(1)), assertz(written([_])), forall(written(X), probe(X)), fail.
top :- assertz(passed(1)), add(passed(f(_))), forall(retract(passed(X)), passed_probe(X)), fail.
top :- assertz(ruled(1)), assertz((ruled(X) :- X = a)), forall(ruled(Y), ruled_probe(Y)), fail.
top :- assertz(listed(1)), forall(retract(listed(X)), listed_probe(X)).
add(Fact) :- assertz(Fact).
probe(_).
passed_probe(_).
ruled_probe(_).
listed_probe(_).
