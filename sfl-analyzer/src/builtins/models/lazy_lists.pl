:- module(lazy_lists, [lazy_findall/3, lazy_findall/4, lazy_list/2, lazy_list/3]).
:- meta_predicate
    lazy_findall(?, 0, -), lazy_findall(+, ?, 0, -), lazy_list(2, -), lazy_list(3, +, -).

% The unread part is a variable that computes more when it is bound.
lazy_list(Next, Xs) :- '$sfl_store'(Xs), '$sfl_later'(call(Next, _, _)).
lazy_list(Next, State, Xs) :- '$sfl_store'(Xs-State), '$sfl_later'(call(Next, _, _, _)).
lazy_findall(_, Goal, Xs) :- ( call(Goal), fail ; '$sfl_store'(Xs) ).
lazy_findall(_, X, Goal, Xs) :- lazy_findall(X, Goal, Xs).
