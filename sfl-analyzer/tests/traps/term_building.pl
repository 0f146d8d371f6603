% These build a term where they are given none, and bind what they are given.
top :- case, fail.
top.
case :- functor(T, a, 0), T =.. L, probe1(T, L).
case :- T =.. [f, X, X], probe2(T, X).
case :- f(A, B) =.. [_, X, X], probe3(A, B).
case :- arg(N, f(X, Y), g(Z, Z)), probe4(N, X, Y).
case :- T = f(_), arg(1, T, T), probe5(T).
case :- L = [X|T], length(L, 3), probe6(L, X, T).
case :- term_variables(f(X, Y, X), [Z, Z]), probe7(X, Y).
case :- T = f(X, X), term_variables(T, L), L = [a], probe8(T, X).
case :- copy_term(f(X, X), f(A, B)), probe9(X, A, B).
case :- copy_term(f(X, a), f(_, X)), probe10(X).
case :- T = f(X, _), numbervars(X, 0, End), probe11(T, End).
case :- strip_module(m:X, M, Y), probe12(X, M, Y).
case :- term_to_atom(T, 'f(X, X, Y)'), probe13(T).
probe1(_, _).
probe2(_, _).
probe3(_, _).
probe4(_, _, _).
probe5(_).
probe6(_, _, _).
probe7(_, _).
probe8(_, _).
probe9(_, _, _).
probe10(_).
probe11(_, _).
probe12(_, _, _).
probe13(_).
