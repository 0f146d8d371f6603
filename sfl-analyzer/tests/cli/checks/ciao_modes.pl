:- module(_, [demo/0], [assertions]).

demo :-
    double(2, _),
    double(_, _), % expect: mode
    lazy(_).

:- pred double(X, Y) : (ground(X), var(Y)) => ground(Y).
double(2, 4).

:- pred lazy(X) : var(X) => ground(X). % expect: mode
lazy(_).
