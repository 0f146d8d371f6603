:- module(silenced, [a/0, b/0, c/0, d/0]).

a :- _ is _ + 1. % sfl: allow(instantiation)
b :-
    % sfl: allow(mode, undefined) % expect: unused-allow
    nowhere,
    nowhere. % expect: undefined
c :- /* sfl: allow(undefined, unused-allow) */ _ is _ + 1. % expect: instantiation
d :- _ is _ + 1. % expect: instantiation
