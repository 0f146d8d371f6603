:- module(prolog_debug, [assertion/1]).
:- meta_predicate assertion(0).

% Optimisation removes an assertion, so nothing follows from passing it.
assertion(Goal) :- ( call(Goal), fail ; true ).
