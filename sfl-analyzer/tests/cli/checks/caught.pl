% Only a catch between the variable and the goal shows that the error is meant.
:- module(caught, [meant/0, other_ball/0, far_away/0, delayed/0, single_sided/0]).

meant :- catch(positive(_), error(instantiation_error, _), true).
positive(X) :- X > 0.

other_ball :- catch(_ is _ + 1, timeout, true). % expect: instantiation error

far_away :- catch(work, _, true).
work :- atom_length(_, _). % expect: instantiation error

delayed :- when(ground(X), X > 0), dif(X, 2), X = 1.

single_sided :- next(_, _).
next(X, Y), var(X) => Y = none.
next(X, Y) => Y is X + 1.
