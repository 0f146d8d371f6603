:- module(occurs, [contains_term/2, sub_term/2, sub_term_shared_variables/3]).

contains_term(Part, Whole) :- '$sfl_part'(Whole, Part).
sub_term(Part, Whole) :- '$sfl_part'(Whole, Part).
sub_term_shared_variables(Part, _, Shared) :- term_variables(Part, Xs), '$sfl_part'(Xs, Shared).
