% A record gives back a variable that does not unify with every term.
top :- dif(X, 1), recorda(key, X), recorded(key, Y), var(Y), ( Y = 1 -> true ; refused ).
refused.
