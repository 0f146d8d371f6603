% The list is unbound on one way out of items/3, but only until its tail is closed.
:- module(difference_list, [sorted/1]).

sorted(Tree) :- items(Tree, List, Tail), close_list(Tail), msort(List, _).

items(leaf, Tail, Tail).
items(one(X), [X|Tail], Tail).

close_list([]).
