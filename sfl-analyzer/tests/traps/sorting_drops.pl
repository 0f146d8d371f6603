% Sorting drops equal elements, and with a key also elements that differ.
top :- case, fail.
top.
case :- sort([X, X], L), probe1(X, L).
case :- msort([X, X], [A, B]), probe2(A, B).
case :- sort(1, @<, [k-X, k-Y], L), L = [_-a], probe3(X, Y).
case :- predsort(all_equal, [X, Y], [a]), probe4(X, Y).
case :- keysort([b-X, a-Y], [_-a|_]), probe5(X, Y).
case :- msort([f(X), Y], [g(Z, Z)|_]), probe6(X, Y).
all_equal(=, _, _).
probe1(_, _).
probe2(_, _).
probe3(_, _).
probe4(_, _).
probe5(_, _).
probe6(_, _).
