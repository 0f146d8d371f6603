% clause/2 and retract/1 give the head without running the body, and the body shares with it.
:- dynamic rule/2.
top :- case, fail.
top.
case :- clause(rule(X, Y), Body), probe1(X, Y, Body).
case :- clause(fixed(X), Body), call(Body), probe2(X).
case :- Head = rule(_, _), retract((Head :- Body)), probe3(Head, Body).
case :- recorda(key, f(V, V)), recorded(key, f(A, B)), probe4(V, A, B).
rule(X, Y) :- X = a, never(Y, Y).
fixed(X) :- only_as_data(X).
only_as_data(f(_)).
never(_, _) :- fail.
probe1(_, _, _).
probe2(_).
probe3(_, _).
probe4(_, _, _).
