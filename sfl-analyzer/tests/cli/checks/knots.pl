:- module(knots, [demo/0]).

demo :- X = f(X). % expect: occurs-check warning
demo :- unify_with_occurs_check(X, f(X)) ; true.
demo :- f(X, X) = f(Y, g(Y)). % expect: occurs-check
demo :- member(X, [f(X)]). % expect: occurs-check
demo :- same(X, f(X)) ; true.

same(X, X) => true. % expect: occurs-check
same(_, _) => true.
