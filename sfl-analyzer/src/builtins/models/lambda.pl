:- module(lambda,
    [ op(201, xfx, +\), (\)/1, (\)/2, (\)/3, (\)/4, (\)/5, (^)/3, (^)/4, (^)/5, (^)/6,
      (+\)/2, (+\)/3, (+\)/4, (+\)/5, (+\)/6 ]).
:- meta_predicate
    \(0), \(1, ?), \(2, ?, ?), \(3, ?, ?, ?), \(4, ?, ?, ?, ?),
    ^(?, 0, ?), ^(?, 1, ?, ?), ^(?, 2, ?, ?, ?), ^(?, 3, ?, ?, ?, ?),
    +\(?, 0), +\(?, 1, ?), +\(?, 2, ?, ?), +\(?, 3, ?, ?, ?), +\(?, 4, ?, ?, ?, ?).

^(X, Body, X) :- call(Body).
^(X, Body, X, B) :- call(Body, B).
^(X, Body, X, B, C) :- call(Body, B, C).
^(X, Body, X, B, C, D) :- call(Body, B, C, D).

\(Body) :- +\([], Body).
\(Body, A) :- +\([], Body, A).
\(Body, A, B) :- +\([], Body, A, B).
\(Body, A, B, C) :- +\([], Body, A, B, C).
\(Body, A, B, C, D) :- +\([], Body, A, B, C, D).

+\(Shared, Body) :- renamed(Shared, Body, Goal), call(Goal).
+\(Shared, Body, A) :- renamed(Shared, Body, Goal), call(Goal, A).
+\(Shared, Body, A, B) :- renamed(Shared, Body, Goal), call(Goal, A, B).
+\(Shared, Body, A, B, C) :- renamed(Shared, Body, Goal), call(Goal, A, B, C).
+\(Shared, Body, A, B, C, D) :- renamed(Shared, Body, Goal), call(Goal, A, B, C, D).

renamed(Shared, Body, Goal) :- copy_term_nat(Shared-Body, Copy-Goal), Copy = Shared.
