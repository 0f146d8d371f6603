% The test before the cut can fail, so the later clause is reached.
top :- case, fail.
top.
case :- maybe_bound(X), if_var(X).
case :- if_same(_, _).
case :- if_unifies(a, b).
case :- if_pair(f(_, _, _)).
case :- if_list([a|_]).
case :- if_ground(f(_)).
case :- if_callable(1).
maybe_bound(_).
maybe_bound(a).
if_var(X) :- var(X), !.
if_var(X) :- probe1(X).
if_same(X, Y) :- X == Y, !.
if_same(X, Y) :- probe2(X, Y).
if_unifies(X, X) :- !.
if_unifies(X, Y) :- probe3(X, Y).
if_pair(f(_, _)) :- !.
if_pair(X) :- probe4(X).
if_list(X) :- is_list(X), !.
if_list(X) :- probe5(X).
if_ground(X) :- ground(X), !.
if_ground(X) :- probe6(X).
if_callable(X) :- callable(X), !.
if_callable(X) :- probe7(X).
probe1(_).
probe2(_, _).
probe3(_, _).
probe4(_).
probe5(_).
probe6(_).
probe7(_).
