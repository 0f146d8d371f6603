:- module(orders, [items//1]).

items([Item|Items]) --> item(Item), more(Items).

more(Items) --> `,`, !, items(Items).
more([]) --> [].

item(Count-Name) -->
    [Digit],
    { code_type(Digit, digit(Count)) },
    letters(Letters),
    { atom_codes(Name, Letters) }.

letters([Letter|Letters]) --> [Letter], { code_type(Letter, alpha) }, !, letters(Letters).
letters([]) --> [].
