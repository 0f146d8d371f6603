:- module(other, [with_meta/1, without_meta/1, seen_as/2, exported/1]).
:- meta_predicate with_meta(0), seen_as(:, -).
with_meta(Goal) :- Goal.
without_meta(Goal) :- Goal.
seen_as(Qualified, Qualified) :- nonvar(Qualified).
exported(X) :- from_user(X).
side(_).
