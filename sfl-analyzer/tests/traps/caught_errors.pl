% A built-in raises, and its error term is not ground.
top :- case, fail.
top.
case :- catch(atom_length(f(X, X), _), error(type_error(_, Culprit), Context), true), probe1(X, Culprit, Context).
case :- catch(( X = 1, _ is X + _ ), Error, true), probe2(X, Error).
case :- catch(true, Ball, true), probe3(Ball).
case :- catch(catch(throw(f(V, V)), g(_), true), f(A, B), true), probe4(V, A, B).
case :- catch(throw(f(a)), f(X), true), probe5(X).
case :- T = f(X), catch(throw(f(g(V, V))), T, true), probe6(X).
case :- catch(( member(X, [1, a]), _ is X + 1, fail ), _, true), probe7(X).
case :- catch(functor(_, _, _), _, probe8(_)).
probe1(_, _, _).
probe2(_, _).
probe3(_).
probe4(_, _, _).
probe5(_).
probe6(_).
probe7(_).
probe8(_).
