% The library declares the list of goals with `:`.
top :- concurrent(1, [work(X), work(Y)], []), see(X, Y).
work(f(_)).
see(_, _).
