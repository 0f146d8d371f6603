% Binding a free variable can fail, so the clause after the cut is reached.
top :- case, fail.
top.
case :- dif(X, a), choose(X).
case :- dif(X, a), ( X = a -> true ; probe1(X) ).
case :- dif(X, a), X \= a, probe2(X).
case :- dif(X, Y), \+ X = Y, probe3(X, Y).
choose(a) :- !.
choose(X) :- probe4(X).
probe1(_).
probe2(_).
probe3(_, _).
probe4(_).
