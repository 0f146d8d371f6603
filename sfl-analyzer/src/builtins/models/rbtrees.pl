:- module(rbtrees,
    [ list_to_rbtree/2, rb_delete/3, rb_delete/4, rb_empty/1, rb_in/3, rb_insert/4,
      rb_insert_new/4, rb_keys/2, rb_lookup/3, rb_new/1, rb_size/2, rb_update/4, rb_visit/2 ]).

% Even an empty tree may hold variables, in the leaf that all its branches share.
rb_new(Tree) :- '$sfl_any'(Tree), nonvar(Tree).
rb_empty(Tree) :- rb_new(Tree).
list_to_rbtree(Pairs, Tree) :- '$sfl_linear'(Pairs), changed(_, Pairs, Tree).

rb_lookup(_, Value, Tree) :- found(Tree, Value).
rb_in(Key, Value, Tree) :- found(Tree, Key-Value).
rb_keys(Tree, Keys) :- found(Tree, Keys), nonvar(Keys).
rb_visit(Tree, Pairs) :- found(Tree, Pairs), nonvar(Pairs).
rb_size(Tree, N) :- found(Tree, _), '$sfl_integer'(N).

rb_insert(Old, Key, Value, New) :- changed(Old, Key-Value, New).
rb_insert_new(Old, Key, Value, New) :- changed(Old, Key-Value, New).
rb_update(Old, Key, Value, New) :- changed(Old, Key-Value, New).
rb_delete(Old, _, New) :- changed(Old, [], New).
rb_delete(Old, _, Value, New) :- found(Old, Value), changed(Old, [], New).

found(Tree, Part) :- '$sfl_linear'(Tree), nonvar(Tree), '$sfl_part'(Tree, Part).
changed(Old, Added, New) :- rb_new(Old), '$sfl_part'([Added, Old, Old], New), nonvar(New).
