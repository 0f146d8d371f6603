% Printing calls goals too.
top :- case, fail.
top.
case :- format("~@", [probe1(f(X, X))]).
case :- with_output_to(string(_), same(X, Y)), probe2(X, Y).
case :- print(shown(X, X)).
portray(shown(X, Y)) :- probe3(X, Y).
same(X, X).
probe1(_).
probe2(_, _).
probe3(_, _).
