% Bindings that a lambda makes on a copy.
:- use_module(library(yall)).

depth(Wells) :- maplist([well(D)]>>(Depth = D), Wells), print(Depth).  % expect: lambda warning
deepest(Wells, Report) :-
    exclude([Well]>>(Well = well(0)), Wells, _),
    Report = found(Well).  % expect: lambda
names(Wells, Names) :- maplist([Well, Name]>>(Name = Well.name), Wells, Names).  % expect: instantiation

shared(Wells) :- maplist({Depth}/[well(D)]>>(Depth = D), Wells), print(Depth).
input(Limit, Wells, Deep) :- include([well(D)]>>(D > Limit), Wells, Deep).
earlier(Wells) :- Limit = 3, maplist([well(D)]>>(D > Limit), Wells).
again(Wells) :- maplist([Well]>>print(Well), Wells), member(Well, Wells), print(Well).
