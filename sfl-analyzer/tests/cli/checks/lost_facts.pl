% A fault that a lost fact may explain is only a note.
:- module(lost_facts, [header/1, walk/1]).

% The first clause of column/2 takes every number.
header(N) :- N > 0, column(N, Name), write(Name).
column(N, Name) :- integer(N), !, Name = N.
column(N, Name) :- atom_length(Name, N). % expect: instantiation note

% The flag says whether the position is bound.
walk(From) :- next(From, To, Found), step(Found, To).
next(From, To, yes) :- To is From + 1, To < 9.
next(_, _, no).
step(no, _).
step(yes, To) :- _ is To + 1. % expect: instantiation note
