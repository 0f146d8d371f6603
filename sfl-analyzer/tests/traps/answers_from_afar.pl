% Woken goals, changes in place, tables and continuations add answers and take them away.
top :- case, fail.
top.

case :- freeze(X, member(_, [1, 2])), bind(X).
case :- freeze(X, fail), refused(X).
case :- freeze(X, member(_, [1, 2])), computed(X).
case :- T = f(a), shape(T), nb_setarg(1, T, b).
case :- T = f(_), T = f(a), changed(T).
case :- step(_).
case :- reset(paused(_), _, Rest), member(_, [1, 2]), call(Rest).
case :- assertz(stored(1)), assertz(stored(1)), fetch(1).

bind(a).
refused(a).
computed(X) :- X is 1 + 1.

shape(f(a)).
shape(f(b)).

changed(T) :- setarg(1, T, b), T = f(b).
changed(T) :- T = f(a).

:- table step/1.
step(X) :- next(X).
step(1).
step(2).
next(X) :- step(Y), Y < 3, !, X is Y + 10.

paused(X) :- shift(now), X = done.

:- dynamic stored/1.
fetch(X) :- stored(X).
