:- module(reif, [(=)/3, (',')/3, (;)/3, dif/3, if_/3, memberd_t/3, tfilter/3, tmember/2, tpartition/4]).
:- meta_predicate
    if_(1, 0, 0), ','(1, 1, ?), ;(1, 1, ?), tfilter(2, ?, ?), tmember(2, ?), tpartition(2, ?, ?, ?).

if_(Test, Then, Else) :- call(Test, Truth), ground(Truth), ( call(Then) ; call(Else) ).

=(X, X, true).
=(X, Y, false) :- dif(X, Y).

dif(X, X, false).
dif(X, Y, true) :- dif(X, Y).

','(A, B, Truth) :- call(A, First), ground(First), ( Truth = false ; call(B, Truth) ).
;(A, B, Truth) :- call(A, First), ground(First), ( Truth = true ; call(B, Truth) ).

memberd_t(_, [], false).
memberd_t(X, [X|_], true).
memberd_t(X, [Y|Ys], Truth) :- dif(X, Y), memberd_t(X, Ys, Truth).

tmember(Test, [X|Xs]) :- call(Test, X, Truth), ground(Truth), ( true ; tmember(Test, Xs) ).

tfilter(Test, Xs, In) :- tpartition(Test, Xs, In, _).

tpartition(_, [], [], []).
tpartition(Test, [X|Xs], In, Out) :-
    call(Test, X, Truth), ground(Truth),
    ( In = [X|In1], Out = Out1 ; In = In1, Out = [X|Out1] ),
    tpartition(Test, Xs, In1, Out1).
