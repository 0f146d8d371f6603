:- module(nb_rbtrees, [nb_rb_insert/3, nb_rb_set_node_value/2]).

nb_rb_insert(Tree, _, _) :- overwritten(Tree).
% An unbound value is linked, where any other is copied.
nb_rb_set_node_value(Node, Value) :- ( overwritten(Node) ; var(Value), nb_setarg(3, Node, Value) ).

overwritten(Term) :-
    '$sfl_linear'(Term), '$sfl_ground'(N), '$sfl_any'(Contents), nb_setarg(N, Term, Contents).
