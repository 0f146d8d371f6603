:- module(prices, [price/2, with_tax/2, offer/2]).
:- dynamic discount/2.

price(Name, Price) :-
    list_price(Name, Full),
    (   discount(Name, Off)
    ->  Price is Full - Off
    ;   Price = Full
    ).

list_price(tea, 4).
list_price(café, 6).

offer(Name, Off) :-
    retractall(discount(Name, _)),
    assertz(discount(Name, Off)).

with_tax(Net, Gross) :-
    Tax is Net // 5,
    Gross is Net + Tax.
