% Fourteen variables may share in every way, which is too many groups to list.
top :- case, fail.
top.
case :-
    tangle([A, B, C, D, E, F, G, H, I, J, K, L, M, N]),
    ( A = a ; A = f(X, X) ; N = f(M, X) ),
    probe(A, B, C, D, E, F, G, H, I, J, K, L, M, N, X).
tangle(Row) :- same(Row, _).
tangle([X, _|Row]) :- same(Row, g(X, _)).
same([], _).
same([X|Row], X) :- same(Row, X).
probe(_, _, _, _, _, _, _, _, _, _, _, _, _, _, _).
