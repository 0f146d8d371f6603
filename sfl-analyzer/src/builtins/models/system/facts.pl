:- module('$facts',
    [ asserta_fact/1, asserta_fact/2, assertz_fact/1, assertz_fact/2, copy_predicate_clauses/2,
      current_fact/1, current_fact/2, retract_fact/1, retract_fact_nb/1, retractall_fact/1,
      set_fact/1 ]).
:- meta_predicate
    asserta_fact(:), asserta_fact(:, -), assertz_fact(:), assertz_fact(:, -), current_fact(:),
    current_fact(:, ?), retract_fact(:), retract_fact_nb(:), retractall_fact(:), set_fact(:),
    copy_predicate_clauses(:, :).

% The copies run whenever their predicate is called, and may answer anything.
copy_predicate_clauses(From, To) :-
    ( head(From, Original), call(Original), fail ; true ),
    head(To, Copy), assertz(Copy).

head(Indicator, Module:Head) :-
    strip_module(Indicator, Outer, Plain),
    ( Plain = Named/Arity ; Plain = Named//Written, Arity is Written + 2 ),
    strip_module(Outer:Named, Module, Name), functor(Head, Name, Arity), '$sfl_havoc'(Head).

% Ciao's names for the database.
asserta_fact(Fact) :- assertz(Fact).
assertz_fact(Fact) :- assertz(Fact).
asserta_fact(Fact, Ref) :- assertz(Fact, Ref).
assertz_fact(Fact, Ref) :- assertz(Fact, Ref).
set_fact(Fact) :- assertz(Fact).
current_fact(Fact) :- retract(Fact).
current_fact(Fact, Ref) :- retract(Fact), '$sfl_ground'(Ref).
retract_fact(Fact) :- retract(Fact).
retract_fact_nb(Fact) :- retract(Fact).
retractall_fact(_).
