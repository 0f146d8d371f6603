% A closure brings arguments of its own, and may be one of several.
top :- case, fail.
top.
case :- closure(X, Closure), call(Closure, Y), probe1(X, Y).
case :- apply_all([same(X), same(Y)], Z), probe2(X, Y, Z).
case :- call(call, call(same), X, Y), probe3(X, Y).
case :- call(',', X = Y, Y = f(_)), probe4(X, Y).
case :- functor(Goal, wrap, 2), Goal, probe5(Goal).
case :- Goal = ( First, Second ), First = same(X, Y), Second = true, Goal, probe6(X, Y).
case :- If = ( fail -> true ), ( If ; probe7(_) ).
case :- If = ( true -> fail ), ( If ; probe8(_) ).
closure(X, same(X)).
closure(X, wrap(X)).
apply_all([], _).
apply_all([Closure|Closures], X) :- call(Closure, X), apply_all(Closures, X).
same(X, X).
wrap(X, f(X, X)).
probe1(_, _).
probe2(_, _, _).
probe3(_, _).
probe4(_, _).
probe5(_).
probe6(_, _).
probe7(_).
probe8(_).
