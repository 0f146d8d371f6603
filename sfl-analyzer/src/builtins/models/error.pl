:- module(error,
    [ domain_error/2, existence_error/2, existence_error/3, instantiation_error/1, is_of_type/2,
      must_be/2, permission_error/3, representation_error/1, resource_error/1, syntax_error/1,
      type_error/2, uninstantiation_error/1 ]).

domain_error(A, B) :- throw(error(domain_error(A, B), _)).
existence_error(A, B) :- throw(error(existence_error(A, B), _)).
existence_error(A, B, C) :- throw(error(existence_error(A, B, C), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).
permission_error(A, B, C) :- throw(error(permission_error(A, B, C), _)).
representation_error(A) :- throw(error(representation_error(A), _)).
resource_error(A) :- throw(error(resource_error(A), _)).
syntax_error(A) :- throw(error(syntax_error(A), _)).
type_error(A, B) :- throw(error(type_error(A, B), _)).
uninstantiation_error(A) :- throw(error(uninstantiation_error(A), _)).

is_of_type(Type, X) :- '$sfl_need_bound'(Type), ( true ; has_type(Type, X) ).

must_be(Type, X) :- '$sfl_need_bound'(Type), typed(Type, X).

typed(atom, X) :- !, value(X).
typed(atomic, X) :- !, value(X).
typed(between(_, _), X) :- !, value(X).
typed(boolean, X) :- !, value(X).
typed(callable, X) :- !, '$sfl_need_bound'(X).
typed(char, X) :- !, value(X).
typed(chars, X) :- !, value(X).
typed(codes, X) :- !, value(X).
typed(compound, X) :- !, '$sfl_need_bound'(X).
typed(dict, X) :- !, '$sfl_need_bound'(X).
typed(float, X) :- !, value(X).
typed(ground, X) :- !, '$sfl_need_ground'(X).
typed(integer, X) :- !, value(X).
typed(list, X) :- !, '$sfl_need_bound'(X), is_list(X).
typed(list(Type), X) :- !, '$sfl_need_bound'(X), each(X, Type).
typed(nonneg, X) :- !, value(X).
typed(nonvar, X) :- !, '$sfl_need_bound'(X).
typed(number, X) :- !, value(X).
typed(oneof(_), X) :- !, '$sfl_need_ground'(X).
typed(pair, X) :- !, '$sfl_need_bound'(X).
typed(positive_integer, X) :- !, value(X).
typed(string, X) :- !, value(X).
typed(text, X) :- !, value(X).
typed(var, X) :- !, var(X).
typed(Type, X) :- is_of_type(Type, X).

value(X) :- '$sfl_need_bound'(X), ground(X).

each(Xs, _) :- Xs == [].
each(Xs, Type) :- nonvar(Xs), Xs = [X|Rest], typed(Type, X), each(Rest, Type).

% A program adds its own types here.
has_type(_, _) :- fail.
