% A cyclic list is no list, and its elements occur in it for ever.
top :- case, fail.
top.
case :- L = [X|L], ( is_list(L) -> true ; probe1(L, X) ).
case :- ring([X, Y|T], T, L), L = [_, _, Z|_], probe2(X, Y, Z, L).
case :- L = [_|L], copy_term(L, C), term_variables(C, Vs), probe3(L, C, Vs).
case :- T = f(T, _), findall(T, true, [C]), arg(1, C, A), probe4(C, A).
ring(L, L, L).
probe1(_, _).
probe2(_, _, _, _).
probe3(_, _, _).
probe4(_, _).
