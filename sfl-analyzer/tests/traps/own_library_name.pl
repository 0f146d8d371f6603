% The program's own definition wins over the library's.
top :- case, fail.
top.
case :- append(X, Y, Z), probe1(X, Y, Z).
case :- sum_list([1], Sum), probe2(Sum).
case :- ignore(X), probe3(X).
append(f(V), g(V), V).
sum_list(_, _).
ignore(f(_)).
probe1(_, _, _).
probe2(_).
probe3(_).
