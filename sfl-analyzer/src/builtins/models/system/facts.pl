:- module('$facts',
    [ asserta_fact/1, assertz_fact/1, current_fact/1, retract_fact/1, retractall_fact/1,
      set_fact/1 ]).
:- meta_predicate
    asserta_fact(:), assertz_fact(:), current_fact(:), retract_fact(:), retractall_fact(:),
    set_fact(:).

% Ciao's names for the database.
asserta_fact(Fact) :- assertz(Fact).
assertz_fact(Fact) :- assertz(Fact).
set_fact(Fact) :- assertz(Fact).
current_fact(Fact) :- retract(Fact).
retract_fact(Fact) :- retract(Fact).
retractall_fact(_).
