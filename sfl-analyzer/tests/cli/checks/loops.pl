:- module(loops, [halves/1]).
road(ash, elm).
linked(A, B) :- road(A, B).
linked(A, B) :- linked(B, A).  % expect: loop

above(X, Y) :- road(X, Y).
above(X, Y) :- above(X, Z), road(Z, Y).  % expect: loop

sum --> "1".
sum --> sum, "+1".  % expect: loop

term --> factor, "*".  % expect: loop
factor --> term.

twice(z, z).
twice(s(N), Out) :- twice(N, Mid), Out = s(s(Mid)).  % expect: loop
halves(Ns) :- twice(N, s(s(z))), Ns = [N].

:- table path/2.
path(X, Y) :- path(X, Z), road(Z, Y).
path(X, Y) :- road(X, Y).

gap(A, B) :- A =< B, !.
gap(A, B) :- gap(B, A).

from(N, N).
from(N, M) :- from(N, K), M is K + 1.
