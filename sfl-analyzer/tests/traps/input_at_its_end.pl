% At the end of the input a line is the atom end_of_file, so the loop ends and use/1 is called.
top :- open_string("a\nb\n", In), lines(In, Lines), use(Lines).
lines(In, Lines) :-
    read_line_to_string(In, Line),
    ( Line == end_of_file -> Lines = [] ; Lines = [Line|Rest], lines(In, Rest) ).
use(_).
