% Taking terms apart and putting them together.
:- use_module([library(terms), library(occurs), library(dicts), library(prolog_code)]).

top :- sample(Term), ( inspect(Term) ; rebuild(Term) ; dicts(Term) ; code(Term) ), fail.
top.

sample(f(a, g(a), g(a))).
sample(f(X, g(X, Y), [Y, _])).

inspect(Term) :- sub_term(Part, Term), contains_term(Part, Term), occurrences_of_term(Part, Term, _).
inspect(Term) :- sub_var(a, Term), free_of_var(_, Term), occurrences_of_var(a, Term, _).
inspect(Term) :- term_size(Term, _), subsumes_chk(f(_, _, _), Term), same_functor(Term, _, _).

rebuild(Term) :- term_factorized(Term, _, _).
rebuild(Term) :- mapargs(doubled, Term, _).
rebuild(Term) :- mapsubterms(renamed, Term, _).
rebuild(Term) :- foldsubterms(gathered, Term, [], _).

doubled(X, X-X).
renamed(Old, New) :- nonvar(Old), Old = g(X), New = h(X, _).
gathered(X, Seen, [X|Seen]) :- var(X).

dicts(Term) :-
    dict_pairs(First, row, [a-Term]),
    dict_pairs(Second, row, [b-_]),
    dicts_to_same_keys([First, Second], dict_fill(Term), Filled),
    dicts_slice([a], Filled, _),
    dicts_to_compounds(Filled, [a, b], dict_fill(none), _),
    dict_keys(First, _).

code(Term) :-
    comma_list(Body, [Term, true, Term]),
    comma_list(Body, _),
    semicolon_list((Term ; Body), _),
    mkconj(Term, Body, _),
    pi_head(_, Term),
    most_general_goal(Term, _),
    extend_goal(Term, [X, X], _).
