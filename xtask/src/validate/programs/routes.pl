% The cheapest route on a small map, by searching the cheapest path first.
top :-
    cheapest(mill, quay, Route, Cost),
    length(Route, Stops),
    Average is Cost / Stops,
    numbered(Route, 1, Labels),
    sort(Labels, Sorted),
    print(Sorted-Average).

road(mill, ford, 4).
road(mill, hill, 9).
road(ford, hill, 2).
road(hill, quay, 5).
road(ford, quay, 11).

cheapest(From, To, Route, Cost) :-
    search([0-[From]], To, Backwards, Cost),
    reverse(Backwards, Route).

search([Cost-[To|Path]|_], To, [To|Path], Cost) :- !.
search([Best|Queue], To, Path, Cost) :-
    findall(Longer, extend(Best, Longer), Paths),
    insert_all(Paths, Queue, Next),
    search(Next, To, Path, Cost).

extend(Cost-[Here|Path], Total-[There, Here|Path]) :-
    road(Here, There, Toll),
    \+ memberchk(There, Path),
    Total is Cost + Toll.

insert_all([], Queue, Queue).
insert_all([Path|Paths], Queue, Result) :-
    insert(Queue, Path, Longer),
    insert_all(Paths, Longer, Result).

insert([Least-First|Queue], Cost-Path, [Least-First|Rest]) :-
    Least =< Cost,
    !,
    insert(Queue, Cost-Path, Rest).
insert(Queue, Path, [Path|Queue]).

numbered([], _, []).
numbered([Stop|Stops], Number, [Label|Labels]) :-
    atom_concat(Number, Stop, Label),
    succ(Number, Next),
    numbered(Stops, Next, Labels).
