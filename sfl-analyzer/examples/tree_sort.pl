% Sorts a list by way of a binary search tree.

tree_sort(List, Sorted) :-
    insert_all(List, leaf, Tree),
    in_order(Tree, Sorted, []).

insert_all([], Tree, Tree).
insert_all([X|Xs], Tree0, Tree) :-
    insert(Tree0, X, Tree1),
    insert_all(Xs, Tree1, Tree).

insert(leaf, X, node(leaf, X, leaf)).
insert(node(Left, Y, Right), X, Tree) :-
    (   X @< Y
    ->  Tree = node(Left1, Y, Right),
        insert(Left, X, Left1)
    ;   Tree = node(Left, Y, Right1),
        insert(Right, X, Right1)
    ).

% The tree's values, as a difference list.
in_order(leaf, Rest, Rest).
in_order(node(Left, X, Right), List, Rest) :-
    in_order(Left, List, [X|Middle]),
    in_order(Right, Middle, Rest).
