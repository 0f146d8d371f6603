:- module(ordsets,
    [ is_ordset/1, list_to_ord_set/2, ord_add_element/3, ord_del_element/3, ord_disjoint/2,
      ord_empty/1, ord_insert/3, ord_intersect/2, ord_intersect/3, ord_intersection/2,
      ord_intersection/3, ord_intersection/4, ord_member/2, ord_memberchk/2, ord_selectchk/3,
      ord_seteq/2, ord_subset/2, ord_subtract/3, ord_symdiff/3, ord_union/2, ord_union/3,
      ord_union/4 ]).

is_ordset(Set) :- is_list(Set).
ord_empty(Set) :- Set = [].
ord_seteq(A, B) :- A == B.
list_to_ord_set(Xs, Set) :- sort(Xs, Set).

% Elements are compared and never unified, but a partial list may grow.
ord_memberchk(_, Set) :- '$sfl_linear'(Set), nonvar(Set).
ord_member(X, Set) :- ord_memberchk(X, Set).
ord_subset(A, B) :- '$sfl_linear'(A-B).
ord_intersect(A, B) :- '$sfl_linear'(A-B).
ord_disjoint(_, _).

ord_add_element(Old, X, New) :- is_list(Old), !, sort([X|Old], New).
ord_add_element(Old, X, New) :- all([X|Old], New).
ord_insert(Old, X, New) :- ord_add_element(Old, X, New).
% A lone set is not looked at.
ord_union(Sets, Union) :- ( all(Sets, Union) ; Sets = [Set], var(Set), Union = Set ).
ord_union(A, B, Union) :- is_list(A), is_list(B), !, joined(A, B, All), sort(All, Union).
ord_union(A, B, Union) :- all(A-B, Union).
ord_union(A, B, Union, Added) :- all(A-B, Union), '$sfl_part'(B, Added).

ord_del_element(Old, _, New) :- is_list(Old), !, kept(Old, New).
ord_del_element(Old, _, New) :- some(Old, New).
ord_selectchk(X, Old, New) :- '$sfl_linear'(Old), '$sfl_rebuilt'(Old, X-New).
ord_subtract(A, B, Left) :- is_list(A), is_list(B), !, kept(A, Left).
ord_subtract(A, B, Left) :- '$sfl_linear'(B), some(A, Left).
ord_symdiff(A, B, Either) :- some(A-B, Either).
ord_intersect(A, B, Both) :- ord_intersection(A, B, Both).
ord_intersection(Sets, Common) :- some(Sets, Common).
ord_intersection(A, B, Both) :- is_list(A), is_list(B), !, kept(A, Both), '$sfl_part'(B, Both).
ord_intersection(A, B, Both) :- '$sfl_linear'(A-B), '$sfl_part'(A, Both), '$sfl_part'(B, Both).
ord_intersection(A, B, Both, Left) :- ord_intersection(A, B, Both), '$sfl_part'(B, Left).

all(Sets, Set) :- '$sfl_linear'(Sets), ( '$sfl_rebuilt'(Sets, Set) ; Sets = _-Set, var(Set) ).
some(Sets, Set) :- '$sfl_linear'(Sets), '$sfl_part'(Sets, Set).

joined([], Ys, Ys).
joined([X|Xs], Ys, [X|Zs]) :- joined(Xs, Ys, Zs).

kept([], []).
kept([X|Xs], [X|Ys]) :- kept(Xs, Ys).
kept([_|Xs], Ys) :- kept(Xs, Ys).
