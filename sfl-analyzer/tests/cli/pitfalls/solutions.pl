% Free variables of the all-solutions predicates.
shelf(atlas, maps, 3).
shelf(almanac, maps, 4).
shelf(sonnets, verse, 3).

topics(Topics) :- setof(Topic, Book^shelf(Book, Topic, _), Topics).  % expect: free-variable warning
books(Books) :- bagof(Book, (shelf(Book, Topic, 3), Topic \== verse), Books).  % expect: free-variable
titles(Titles) :- findall(Book, Row^shelf(Book, maps, Row), Titles).  % expect: free-variable

quantified(Topics) :- setof(Topic, Book^Row^shelf(Book, Topic, Row), Topics).
by_row(Row, Books) :- setof(Book, shelf(Book, maps, Row), Books).
groups(Groups) :- findall(Books, bagof(Book, shelf(Book, _, 3), Books), Groups).
unshelved(Books) :- setof(Book, (member(Book, [atlas, guide]), \+ shelf(Book, _, _)), Books).
