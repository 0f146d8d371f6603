% The expansion of any term applies only between the two directives.
:- dynamic on/0.
term_expansion((:- begin), []) :- assertz(on).
term_expansion((:- finish), []) :- retractall(on).
term_expansion(Fact, Open) :- on, functor(Fact, Name, 1), functor(Open, Name, 1).
:- begin.
p(1).
:- finish.
top :- forall(p(X), probe(X)).
probe(_).
