% What \= and \== leave open, and what == does not bind.
top :- case, fail.
top.
case :- X = f(_), X \= g(_), probe1(X).
case :- f(X, X) \= f(a, b), probe2(X).
case :- X \== a, probe3(X).
case :- ( X \= a -> true ; probe4(X) ).
case :- ( X == a -> true ; X = a, probe5(X) ).
case :- maybe_same(X, Y), f(X) == f(Y), probe6(X, Y).
case :- maybe_same(X, Y), compare(Order, X, Y), probe7(X, Y, Order).
case :- X = f(Y), X \== f(a), Y = a, X == f(a), probe8(X).
maybe_same(_, _).
maybe_same(X, X).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_, _).
probe7(_, _, _).
probe8(_).
