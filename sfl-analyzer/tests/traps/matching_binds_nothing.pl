% A head before => matches without binding, so an unbound argument goes on to the next rule.
top :- case, fail.
top.
case :- shape(X), probe1(X).
case :- same(X, Y), probe2(X, Y).
case :- guarded(X, Y), probe3(X, Y).
case :- moved(X), probe4(X).
case :- catch(only_atom(_), error(_, _), probe5(_)).
shape(f(_)) => true.
shape(X) => probe6(X).
same(X, X) => true.
same(X, Y) => probe7(X, Y).
guarded(X, Y), Y = X, nonvar(X) => true.
guarded(X, Y) => Y = f(X).
moved(X), X = f(_) => true.
moved(X) => probe8(X).
only_atom(a) => true.
probe1(_).
probe2(_, _).
probe3(_, _).
probe4(_).
probe5(_).
probe6(_).
probe7(_, _).
probe8(_).
