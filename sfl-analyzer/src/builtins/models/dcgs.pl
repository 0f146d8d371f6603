:- module(dcgs, [op(1105, xfy, '|'), (...)/2, seq/3, seqq/3]).

seq([], S, S).
seq([X|Xs], [X|S0], S) :- seq(Xs, S0, S).

seqq([], S, S).
seqq([Xs|Lists], S0, S) :- seq(Xs, S0, S1), seqq(Lists, S1, S).

...(S0, S) :- seq(_, S0, S).
