tokens([], Count).  % expect: singleton
tokens([_|Ts], s(Count)) :- tokens(Ts, Count).
pick(X) :- ( tokens(X, N), write(N) ; tokens(X, N) ).  % expect: singleton
both(X, _Unused) :- ( X = 1, Y = a ; X = 2, Y = b ), write(Y).

colour(red).
shape(round).
colour(green).  % expect: discontiguous

:- discontiguous size/1.
size(1).
weight(1).
size(2).

:- style_check(-singleton).
loose(X).

:- style_check(+singleton).
todo(In, Out).  % expect: singleton note

:- begin_tests(style).
test(ahead) :- todo(1, N), N =:= 1.
:- end_tests(style).
