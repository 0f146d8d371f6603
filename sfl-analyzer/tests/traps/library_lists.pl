% List predicates alias elements, and make up lists where they are given none.
top :- case, fail.
top.
case :- member(X, [A, B]), probe1(X, A, B).
case :- memberchk(X, L), probe2(X, L).
case :- subtract([A], [B], L), probe3(A, B, L).
case :- delete([f(A), b], f(_), L), probe4(A, L).
case :- union([A], [B], L), probe5(A, B, L).
case :- nth1(2, L, X), probe6(L, X).
case :- append(X, X, [A, B]), probe7(X, A, B).
case :- maplist(=(X), [A, B]), probe8(X, A, B).
case :- include(=(X), [A], L), exclude(=(X), [B], M), probe9(X, A, B, L, M).
case :- foldl(pair, [A, A], B, T), probe10(A, B, T).
case :- flatten([A, [B|T]], L), probe11(A, B, T, L).
pair(X, Y, X-Y).
probe1(_, _, _).
probe2(_, _).
probe3(_, _, _).
probe4(_, _).
probe5(_, _, _).
probe6(_, _).
probe7(_, _, _).
probe8(_, _, _).
probe9(_, _, _, _, _).
probe10(_, _, _).
probe11(_, _, _, _).
