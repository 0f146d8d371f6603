% A constructor that no clause takes.
:- module(cases, [price/2, weight/2]).

order([], empty).
order([Item|Items], add(Item, Order)) :- order(Items, Order).
order([gift, Item|Items], wrapped(Item, Order)) :- order(Items, Order).

cost(empty, 0).
cost(add(_, Order), Cost) :- cost(Order, Rest), Cost is Rest + 5.
cost(wraped(_, Order), Cost) :- cost(Order, Rest), Cost is Rest + 7.  % expect: missing-case warning
price(Items, Cost) :- order(Items, Order), cost(Order, Cost).

mass(empty, 0).
mass(add(_, Order), Mass) :- mass(Order, Rest), Mass is Rest + 1.
mass(wrapped(_, Order), Mass) :- mass(Order, Mass).
mass(crated(_, Order), Mass) :- mass(Order, Mass).
weight(Items, Mass) :- order(Items, Order), mass(Order, Mass).
