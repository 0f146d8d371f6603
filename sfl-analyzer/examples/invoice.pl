% Adds up an invoice. It has a bug: total/2 uses a sum before it is computed.
:- module(invoice, [amount_due/2]).

amount_due(Items, Due) :-
    total(Items, Net),
    Due is Net * 120 // 100.

total([], 0).
total([item(Price, Count)|Items], Total) :-
    Total is Price * Count + Rest,
    total(Items, Rest).
