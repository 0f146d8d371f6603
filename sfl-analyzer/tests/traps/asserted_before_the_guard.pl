% A clause added in front is tried before the one that always cuts, and one that is removed no longer cuts.
:- dynamic first/1, gone/1, empty/1.
top :- case, fail.
top.
case :- asserta(first(f(_))), first(X), probe1(X).
case :- retract((gone(a) :- !)), gone(X), probe2(X).
case :- retractall(empty(_)), ( empty(_) -> true ; probe3(_) ).
first(a) :- !.
gone(a) :- !.
gone(f(_)).
empty(_).
probe1(_).
probe2(_).
probe3(_).
