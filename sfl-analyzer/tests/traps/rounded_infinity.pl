% Rounding infinity gives a float, and so does a negative power of an integer.
top :- X is round(inf), N = -1, Y is 2 ^ N, ( integer(X) -> true ; see(X) ), ( float(Y) -> also(Y) ; true ).
see(_).
also(_).
