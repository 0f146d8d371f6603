% An empty answer list, a tail, a result that is already bound, and answers that share nothing.
top :- case, fail.
top.
case :- findall(_, fail, L), probe1(L).
case :- findall(X, member(X, [a]), L, T), probe2(X, L, T).
case :- findall(f(V, V), true, [f(A, B)]), probe3(A, B).
case :- findall(_, member(_, [1, 2]), L), L = [A, A], probe4(L).
case :- findall(X, true, X), probe5(X).
case :- findall(X-Y, ( X = Y ; X = a ), [A-B, C-D]), probe6(A, B, C, D).
case :- aggregate_all(max(N, W), member(N-W, [1-f(V, V)]), Max), probe7(Max, V).
probe1(_).
probe2(_, _, _).
probe3(_, _).
probe4(_).
probe5(_).
probe6(_, _, _, _).
probe7(_, _).
