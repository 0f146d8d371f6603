:- module('$memberchk', [memberchk/2]).

memberchk(X, List) :- is_list(List), !, List = [_|_], '$sfl_part'(List, X).
memberchk(X, List) :- element(List, X).

element([X|_], X).
element([_|Xs], X) :- element(Xs, X).
