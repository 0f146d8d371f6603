% The two sides share, so `classic` cannot use their linearity.
top :- linear(X), linear(Y), X = f(X, Y), after(Y).
linear([_]).
linear(f(_, _)).
after(_).
