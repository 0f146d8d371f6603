% Neither the declaration nor the assert shows that it is about p/1.
declare(Name) :- dynamic(Name/1).
:- declare(p).
p(1).
add(Fact) :- assertz(Fact).
top :- add(p(_)), forall(p(X), probe(X)).
probe(_).
