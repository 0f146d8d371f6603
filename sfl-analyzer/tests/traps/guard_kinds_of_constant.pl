% Numbers, atoms, strings and the empty list are told apart as SWI-Prolog does.
top :- case, fail.
top.
case :- number_of(X), ( integer(X) -> true ; probe1(X) ).
case :- number_of(X), ( float(X) -> true ; probe2(X) ).
case :- X is 1 / 2, ( integer(X) -> true ; probe3(X) ).
case :- ( 1 = 1.0 -> true ; probe4(_) ).
case :- X = [], ( atom(X) -> probe5(X) ; probe6(X) ).
case :- X = [], ( callable(X) -> probe7(X) ; probe8(X) ).
case :- ( [] == '[]' -> true ; probe9(_) ).
case :- X = "text", ( atom(X) -> true ; is_list(X) -> true ; atomic(X), probe10(X) ).
case :- X = f(), ( atom(X) -> true ; compound(X), X \= f, probe11(X) ).
case :- current_output(S), ( atom(S) -> probe12(S) ; atomic(S), probe13(S) ).
case :- 0x10 = 16, 0'a = 97, 1.0e1 = 10.0, 2r4 = 1r2, 4r2 = 2, '[|]'(a, []) = [a], probe14(_).
case :- 100000000000000000000 = 0x56BC75E2D63100000, `a` = [97], {a} = '{}'(a), probe15(_).
case :- ( 0.0 == -0.0 -> true ; - 1 == -1 -> true ; probe16(_) ).
number_of(1).
number_of(1.5).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_).
probe7(_).
probe8(_).
probe9(_).
probe10(_).
probe11(_).
probe12(_).
probe13(_).
probe14(_).
probe15(_).
probe16(_).
