:- module('$rebuilt', ['$sfl_rebuilt'/2]).

% New is unified with a term that is no variable, and that holds just the variables of Old.
'$sfl_rebuilt'(Old, New) :-
    '$sfl_ground'(Name-Others), Term =.. [Name, Old|Others], New = Term.
