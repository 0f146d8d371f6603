% Reads rows with quoted fields, and writes them with another separator.
:- use_module(library(csv)).

top :-
    atom_codes('name,size\n"a, ""b""",3\nc,4.5\n', Codes), phrase(csv(Rows, [functor(item)]), Codes),
    phrase(csv(Rows, [separator(0';)]), Out), format("~s", [Out]).
