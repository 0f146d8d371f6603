% No clause calls the hook, and an attribute carries a term past every argument.
top :- case, fail.
top.
case :- put_attr(X, user, Y), X = f(Z, Z), probe1(Y).
case :- put_attr(X, user, f(Y)), fetch(X, Z), probe2(X, Y, Z).
case :- put_attr(X, user, Y), fill(X), probe3(Y).
attr_unify_hook(Value, Other) :- Value = Other.
fetch(X, Value) :- get_attr(X, user, Value).
fill(X) :- get_attr(X, user, g(_)).
probe1(_).
probe2(_, _, _).
probe3(_).
