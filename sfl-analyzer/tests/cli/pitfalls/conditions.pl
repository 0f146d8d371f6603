% Tests that come too early, have a fixed outcome or lack their arrow.
room(attic).
room(cellar).
let(cellar).

vacant(Rooms) :- findall(Room, (\+ let(Room), room(Room)), Rooms).  % expect: unbound-test warning
first_vacant(Room) :- \+ let(Room), room(Room).  % expect: unbound-test
show :- first_vacant(Room), print(Room).
in_order(Room) :- room(Room), \+ let(Room).
given(Room) :- \+ let(Room), room(Room).
reused(Rooms) :- \+ let(Room), findall(Room, room(Room), Rooms).
pattern(Term) :- Term \= lease(Room), room(Room).

complete(Lease) :- ( ground(lease) -> print(Lease) ; true ).  % expect: constant-test warning
agrees(In) :- read_line_to_string(In, Line), ( Line == ok -> true ; print(Line) ).  % expect: constant-test
initial(Name) :- atom_length(Name, Size), ( Size \== '1' -> true ; print(Name) ).  % expect: constant-test
at_end(In) :- read_line_to_string(In, Line), ( Line == end_of_file -> true ; Line == "ok" ).

%!  rent(+Size, -Rent) is det.
rent(Size, Rent) :-
    (   Size < 20  % expect: determinism warning
    ;   Rent = 400
    ).

%!  floor_of(+Room, -Floor) is det.  % expect: determinism warning
floor_of(attic, 2).
floor_of(cellar, -1).
hall(Floor) :- floor_of(hall, Floor).  % expect: never-succeeds
