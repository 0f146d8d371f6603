:- module(unreached, []).
helper(1).
first(X) :- helpr(X).  % expect: undefined
again(X) :- helpr(X).
each(Xs) :- maplist(helper, Xs, _).  % expect: undefined
word(X) --> [X], atom(X).  % expect: undefined
optional :- catch(plugin, error(existence_error(_, _), _), true).
