% Balances and a statement from a list of bookings.
top :-
    bookings(Bookings),
    balances(Bookings, [], Balances),
    total(Balances, Total),
    with_interest(Balances, 3, Grown),
    largest(Grown, Name),
    statement(Grown, Lines),
    length(Lines, Count),
    format("~a leads ~d accounts that hold ~d~n", [Name, Count, Total]).

bookings([pay(rent, 700), earn(wages, 2100), pay(food, 260), pay(food, 45), earn(gifts, 30)]).

balances([], Balances, Balances).
balances([Booking|Bookings], Before, After) :-
    change(Booking, Account, Change),
    book(Before, Account, Change, Between),
    balances(Bookings, Between, After).

change(earn(Account, Amount), Account, Amount).
change(pay(Account, Amount), Account, Change) :- Change is -Amount.

book([], Account, Change, [Account-Change]).
book([Name-Old|Rest], Account, Change, Booked) :-
    (   Name == Account
    ->  New is Old + Change,
        Booked = [Name-New|Rest]
    ;   book(Rest, Account, Change, Others),
        Booked = [Name-Old|Others]
    ).

total([], 0).
total([_-Amount|Balances], Total) :-
    total(Balances, Rest),
    Total is Amount + Rest.

with_interest([], _, []).
with_interest([Name-Amount|Balances], Rate, [Name-Grown|Others]) :-
    Interest is Amount * Rate // 100,
    Grown is Amount + Interest,
    with_interest(Balances, Rate, Others).

largest(Balances, Name) :-
    findall(Amount, member(_-Amount, Balances), Amounts),
    max_list(Amounts, Most),
    memberchk(Name-Most, Balances).

statement([], []).
statement([Name-Amount|Balances], [Line|Lines]) :-
    upcase_atom(Name, Title),
    atom_length(Title, Length),
    Padding is 12 - Length,
    atomic_list_concat([Title, Padding, Amount], ' ', Line),
    statement(Balances, Lines).
