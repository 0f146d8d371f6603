% Both modules define side/1, and the context decides which one a goal means.
:- use_module(module_names/other, [with_meta/1, without_meta/1, seen_as/2, exported/1 as renamed]).
top :- case, fail.
top.
case :- with_meta(side(X)), probe1(X).
case :- without_meta(side(X)), probe2(X).
case :- other:( true, side(X) ), probe3(X).
case :- member(Module, [user, other]), Module:side(X), probe4(X).
case :- renamed(X), probe5(X).
case :- seen_as(X, Y), probe6(X, Y).
case :- other:call(user:side, X), probe7(X).
side(f(V, V)).
from_user(g(_)).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_, _).
probe7(_).
