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

must_be(Type, X) :- '$sfl_need_bound'(Type), ( needs(Type, X), typed(Type, X) ; has_type(Type, X) ).
is_of_type(Type, X) :- '$sfl_need_bound'(Type), ( typed(Type, X) ; has_type(Type, X) ).

needs(ground, X) :- !, '$sfl_need_ground'(X).
needs(oneof(_), X) :- !, '$sfl_need_ground'(X).
needs(atom, X) :- !, '$sfl_need_bound'(X).
needs(atomic, X) :- !, '$sfl_need_bound'(X).
needs(between(_, _), X) :- !, '$sfl_need_bound'(X).
needs(boolean, X) :- !, '$sfl_need_bound'(X).
needs(callable, X) :- !, '$sfl_need_bound'(X).
needs(char, X) :- !, '$sfl_need_bound'(X).
needs(chars, X) :- !, '$sfl_need_bound'(X).
needs(codes, X) :- !, '$sfl_need_bound'(X).
needs(compound, X) :- !, '$sfl_need_bound'(X).
needs(dict, X) :- !, '$sfl_need_bound'(X).
needs(float, X) :- !, '$sfl_need_bound'(X).
needs(integer, X) :- !, '$sfl_need_bound'(X).
needs(list, X) :- !, '$sfl_need_bound'(X).
needs(list(_), X) :- !, '$sfl_need_bound'(X).
needs(nonneg, X) :- !, '$sfl_need_bound'(X).
needs(nonvar, X) :- !, '$sfl_need_bound'(X).
needs(number, X) :- !, '$sfl_need_bound'(X).
needs(pair, X) :- !, '$sfl_need_bound'(X).
needs(positive_integer, X) :- !, '$sfl_need_bound'(X).
needs(string, X) :- !, '$sfl_need_bound'(X).
needs(text, X) :- !, '$sfl_need_bound'(X).
needs(_, _).

typed(atom, X) :- !, atom(X).
typed(atomic, X) :- !, atomic(X).
typed(between(_, _), X) :- !, number(X).
typed(boolean, X) :- !, ( X == true ; X == false ).
typed(callable, X) :- !, callable(X).
typed(char, X) :- !, atom(X).
typed(chars, X) :- !, each(X, atom).
typed(code, X) :- !, integer(X).
typed(codes, X) :- !, each(X, integer).
typed(compound, X) :- !, compound(X).
typed(dict, X) :- !, is_dict(X).
typed(float, X) :- !, float(X).
typed(ground, X) :- !, ground(X).
typed(integer, X) :- !, integer(X).
typed(list, X) :- !, is_list(X).
typed(list(Type), X) :- !, each(X, Type).
typed(nonneg, X) :- !, integer(X).
typed(nonvar, X) :- !, nonvar(X).
typed(number, X) :- !, number(X).
typed(oneof(_), X) :- !, ground(X).
typed(pair, X) :- !, nonvar(X), X = _-_.
typed(positive_integer, X) :- !, integer(X).
typed(string, X) :- !, string(X).
typed(text, X) :- !, ground(X).
typed(var, X) :- !, var(X).
typed(_, _).

each(Xs, _) :- Xs == [].
each(Xs, Type) :- nonvar(Xs), Xs = [X|Rest], is_of_type(Type, X), each(Rest, Type).

% A program adds its own types here, or widens those above.
has_type(_, _) :- fail.
