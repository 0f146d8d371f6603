% Once library(yall) is loaded, a lambda is compiled, and sees only the variables before its slash.
:- use_module(library(apply)).
:- use_module(library(yall)).
top :- N = 2, maplist([X]>>outer(X, N), [1]), call({}/closure(N), a),
    call([Y]>>( Y = 1, call([Z]>>nested(Z, Y), b) ), _).
outer(_, _).
closure(_, _).
nested(_, _).
