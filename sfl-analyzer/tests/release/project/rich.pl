% Its report has shapes, a declared variant and a loss.
:- module(rich, [top/1, size/2]).
:- mode(size(++, -)).
top(Goal) :- tree(Tree), size(Tree, _), mixed(_, _), pairs(_), call(Goal, Tree).
tree(leaf).
tree(node(Left, 1, Right)) :- tree(Left), tree(Right).
size(leaf, 0).
size(node(Left, _, Right), Size) :- size(Left, L), size(Right, R), Size is L + R + 1.
mixed('a;b', [1, 2]).
mixed(1.5, "text").
pairs([a-_, b-_]).
