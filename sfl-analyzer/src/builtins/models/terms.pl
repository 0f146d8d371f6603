:- module(terms, [mapargs/3, same_functor/2, same_functor/3, same_functor/4, subsumes/2]).
:- meta_predicate mapargs(2, ?, ?).

subsumes(General, Specific) :- General = Specific.

same_functor(A, B) :- same_functor(A, B, _, _).
same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).
same_functor(A, B, Name, Arity) :- shaped(A), shaped(B), '$sfl_ground'(Name-Arity).

shaped(Term) :- nonvar(Term), !.
shaped(Term) :- '$sfl_linear'(Term), nonvar(Term).

mapargs(G, A, B) :- same_functor(A, B), A =.. [_|As], B =.. [_|Bs], map(As, Bs, G).

map([], [], _).
map([A|As], [B|Bs], G) :- call(G, A, B), map(As, Bs, G).
