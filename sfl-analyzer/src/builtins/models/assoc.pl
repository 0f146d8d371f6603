:- module(assoc,
    [ assoc_to_keys/2, assoc_to_list/2, assoc_to_values/2, del_assoc/4, del_max_assoc/4,
      del_min_assoc/4, empty_assoc/1, gen_assoc/3, get_assoc/3, get_assoc/5, is_assoc/1,
      list_to_assoc/2, map_assoc/2, map_assoc/3, max_assoc/3, min_assoc/3, ord_list_to_assoc/2,
      put_assoc/4 ]).
:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

% A tree is any term that holds the variables of its keys and values: each system has its own shape.
empty_assoc(Tree) :- '$sfl_ground'(Tree).
is_assoc(Tree) :- nonvar(Tree), '$sfl_linear'(Tree).

list_to_assoc(Pairs, Tree) :- '$sfl_need_bound'(Pairs), ord_list_to_assoc(Pairs, Tree).
ord_list_to_assoc(Pairs, Tree) :- '$sfl_linear'(Pairs), '$sfl_rebuilt'(Pairs, Tree).
assoc_to_list(Tree, Pairs) :- nonvar(Tree), '$sfl_rebuilt'(Tree, Pairs), is_list(Pairs).
assoc_to_keys(Tree, Keys) :- nonvar(Tree), '$sfl_part'(Tree, Keys), is_list(Keys).
assoc_to_values(Tree, Values) :- assoc_to_keys(Tree, Values).

get_assoc(_, Tree, Value) :- nonvar(Tree), '$sfl_part'(Tree, Value).
gen_assoc(Key, Tree, Value) :- nonvar(Tree), '$sfl_part'(Tree, Key-Value).
max_assoc(Tree, Key, Value) :- '$sfl_linear'(Tree), gen_assoc(Key, Tree, Value).
min_assoc(Tree, Key, Value) :- max_assoc(Tree, Key, Value).

put_assoc(Key, Old, Value, New) :-
    nonvar(Old), '$sfl_part'(Old, Kept), '$sfl_rebuilt'([Key, Value|Kept], New).
get_assoc(Key, Old, Was, New, Value) :- get_assoc(Key, Old, Was), put_assoc(Key, Old, Value, New).

del_assoc(_, Old, Value, New) :- nonvar(Old), '$sfl_part'(Old, Value-New).
del_max_assoc(Old, Key, Value, New) :- '$sfl_linear'(Old), '$sfl_part'(Old, Key-Value-New).
del_min_assoc(Old, Key, Value, New) :- del_max_assoc(Old, Key, Value, New).

map_assoc(G, Tree) :- nonvar(Tree), visit(Tree, G).

visit(_, _).
visit(Tree, G) :- '$sfl_part'(Tree, Value), call(G, Value), visit(Tree, G).

map_assoc(G, Old, New) :-
    assoc_to_keys(Old, Keys), '$sfl_rebuilt'(Keys-Values, New), mapped(Values, Old, G).

mapped([], _, _).
mapped([Y|Ys], Tree, G) :- '$sfl_part'(Tree, X), call(G, X, Y), mapped(Ys, Tree, G).
