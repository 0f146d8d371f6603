% The name of a dict is no atom, and its keys lie in the order in which the system met them.
top :- name_of(_), first(_), listed(_), called, changed.
name_of(Name) :- functor(point{x:1}, Name, _).
first(X) :- arg(2, t{true:1, a_later_key:b}, X).
listed(X) :- t{true:1, a_later_key:b} =.. [_, _, X|_].
called :- arg(2, t{true:one, a_later_key:two}, Goal), call(Goal).
changed :- D = t{true:1, a_later_key:b}, setarg(2, D, _), D = t{true:A, a_later_key:B}, see(A, B).
one.
two.
see(_, _).
