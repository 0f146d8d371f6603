% Literals, negation, a variable body and a cut inside grammar rules.
top :- case, fail.
top.
case :- phrase(( [X], "a", [X] ), List), probe1(X, List).
case :- phrase(( \+ [b], rest(R) ), [a|T], Left), probe2(R, T, Left).
case :- phrase(any([X]), List, Left), probe3(X, List, Left).
case :- phrase(committed, List, Left), probe4(List, Left).
case :- phrase([], List, Left), probe5(List, Left).
rest(R, R, R).
any(Body) --> Body.
committed --> [_], !, ( [] ; { true }, [_] ).
probe1(_, _).
probe2(_, _, _).
probe3(_, _, _).
probe4(_, _).
probe5(_, _).
