% Containers that hold unbound, aliased and non-linear values.
:- use_module([library(heaps), library(ugraphs), library(rbtrees), library(nb_rbtrees), library(pairs)]).

top :- values(A, B, C), heaps(A, B, C), graphs(A, B, C), trees(A, B, C), pairs(A, B, C), fail.
top.

values(a, b, c).
values(X, f(X, X), _).
values(g(X), [Y, X], Y).

heaps(A, B, C) :-
    list_to_heap([3-A, 1-B], Two),
    add_to_heap(Two, 2, C, Three),
    singleton_heap(One, 0, A),
    merge_heaps(Three, One, Four),
    min_of_heap(Four, _, _, _, _),
    get_from_heap(Four, _, _, Rest),
    heap_size(Rest, 3),
    heap_to_list(Rest, _),
    is_heap(Rest),
    once(delete_from_heap(Rest, _, C, _)).

graphs(A, B, C) :-
    vertices_edges_to_ugraph([lone], [v(A)-w(B), w(B)-x(C), v(A)-x(C)], Graph),
    transitive_closure(Graph, Closure),
    transpose_ugraph(Closure, Reversed),
    ugraph_union(Graph, Reversed, Both),
    compose(Graph, Both, _),
    complement(Graph, _),
    top_sort(Graph, _),
    reachable(v(A), Graph, _),
    neighbours(w(B), Both, _),
    add_edges(Graph, [lone-x(C)], Larger),
    del_vertices(Larger, [w(B)], Smaller),
    edges(Smaller, _).

trees(A, B, C) :-
    rb_new(Tree),
    forall(member(Key-Value, [4-A, 2-B, 7-C, 1-A, 3-B, 9-C, 8-A]), nb_rb_insert(Tree, Key, Value)),
    nb_rb_get_node(Tree, 2, Node),
    nb_rb_set_node_value(Node, A-B),
    nb_rb_node_value(Node, _).

pairs(A, B, C) :-
    pairs_keys_values(Pairs, [k, k, A], [A, B, C]),
    group_pairs_by_key(Pairs, Groups),
    transpose_pairs(Groups, Flipped),
    pairs_keys(Flipped, Keys),
    map_list_to_pairs(length, Keys, Sized),
    pairs_values(Sized, _).
