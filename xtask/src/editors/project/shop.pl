:- module(shop, [receipt/2, order/2]).
:- use_module(prices).
:- use_module(orders).

%!  receipt(+Codes, -Total) is semidet.
receipt(Codes, Total) :-
    order(Codes, Items),
    maplist(cost, Items, Costs),
    sum_list(Costs, Net),
    with_tax(Net, Total),
    format("~w € for ~w 🛒~n", [Total, Items]).

order(Codes, Items) :-
    phrase(items(Items), Codes).

cost(Count-Name, Cost) :-
    price(Name, Price),
    Cost is Count * Price.
