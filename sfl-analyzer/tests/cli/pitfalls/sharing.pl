% One term for many, and copies for one.
grid(Grid) :- length(Line, 4), length(Grid, 4), maplist(=(Line), Grid).  % expect: aliasing warning
written(Grid) :- Line = [_, _], Grid = [Line, Line].  % expect: aliasing
zeros(Grid) :- length(Line, 4), length(Grid, 4), maplist(=(Line), Grid), maplist(=(0), Line).
filled(Grid) :- length(Line, 4), maplist(=(0), Line), length(Grid, 4), maplist(=(Line), Grid).

chained(Words, Size) :-
    concurrent(2, [msort(Words, Sorted), length(Sorted, Size)], []).  % expect: parallel warning
apart(Words, Sorted, Size) :- concurrent(2, [msort(Words, Sorted), length(Words, Size)], []).
