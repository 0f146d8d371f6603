% The calls that are made from one sample. Nothing here names a command or a place outside the
% working folder, so a variant is as harmless as its sample.

% The sample comes first. An `opened` variant only has new variables for some arguments.
variants(Goals, Count, [opened-Goals|Variants]) :-
    findall(Base, base(Goals, Base), Bases),
    findall(opened-Open, ( member(Base, Bases), opened(Base, Open) ), Opened),
    findall(mutated-Mutant,
            ( between(1, Count, _), random_member(Base, Bases), mutant(Base, Mutant) ), Mutants),
    findall(mutated-Variant, ( watched(Goals, Variant) ; wired(Goals, Variant) ), Planted),
    append([Opened, Planted, Mutants], All),
    findall(Kind-Variant, distinct(Variant, member(Kind-Variant, [opened-Goals|All])), [_|Variants]).

% A solved sample gives the other modes of its predicate.
base(Goals, Goals).
base([Goal], [Solved]) :- solved(Goal), copy_term_nat(Goal, Solved), writable(Solved).

solved(Goal) :- catch(setup_call_cleanup(open_streams, once(Goal), close_streams), _, fail).

writable(Term) :-
    acyclic_term(Term),
    term_size(Term, Size), Size < 200,
    \+ ( sub_term(Part, Term), ( blob(Part, Type), Type \== text, Part \== [] ; is_dict(Part) ) ).

opened(Goals, Opened) :-
    append(Before, [Goal], Goals),
    Goal =.. [Name|Args],
    limit(64, maplist(kept_or_new, Args, Open)),
    New =.. [Name|Open],
    same_closures(Goal, New),
    append(Before, [New], Opened).

% What the earlier goals put away has attributes. A limit on inferences would cut autoloading short.
:- use_module(library(dif), [dif/2]).
watched(Goals, [dif(X, watched)|Goals]) :-
    append(Before, [_], Goals), term_variables(Before, Variables), member(X, Variables).

% An argument names a goal, in one of the ways in which built-ins take them.
wired(Goals, Wired) :-
    select(Goal, Goals, New, Wired),
    compound(Goal),
    compound_name_arguments(Goal, Name, Args),
    (   select(Old, Args, Wire, NewArgs),
        (   is_list(Old)
        ->  member(First, [tripwire, at_exit(tripwire), portray_goal(tripwire)]), Wire = [First]
        ;   Wire = tripwire
        )
    ;   append(Front, [_, Old|Back], Args), is_list(Old),
        append(Front, ['~@', [tripwire]|Back], NewArgs)
    ),
    compound_name_arguments(New, Name, NewArgs).

:- dynamic tripped/0.
tripwire :- assertz(tripped).
tripwire(_) :- tripwire.
tripwire(_, _) :- tripwire.
tripwire(_, _, _) :- tripwire.

kept_or_new(Arg, Arg).
kept_or_new(_, _).

mutant(Goals, Mutant) :-
    term_variables(Goals, Own),
    random_between(1, 3, Changes),
    Pool = pool([_, _|Own], Knot),
    changed(Changes, Pool, Goals, Changed),
    maplist(same_closures, Goals, Changed),
    (   holds(Knot, Changed)
    ->  arg(1, Pool, [X|_]),
        random_member(Cycle, [f(Knot), f(Knot, X)]),
        Mutant = [Knot = Cycle|Changed]
    ;   Mutant = Changed
    ).

same_closures(Old, New) :-
    \+ ( predicate_property(Old, meta_predicate(Spec)),
         arg(At, Spec, Kind), ( integer(Kind) ; Kind == (^) ; Kind == (//) ),
         arg(At, Old, Was), arg(At, New, Is),
         nonvar(Was), \+ ( nonvar(Is), same_functor(Was, Is) ) ).

changed(0, _, Goals, Goals) :- !.
changed(N, Pool, Goals, Changed) :-
    length(Goals, Length),
    ( maybe -> At = Length ; random_between(1, Length, At) ),
    nth1(At, Goals, Goal, Others),
    ( changed_inside(Pool, Goal, New) -> true ; New = Goal ),
    nth1(At, Next, New, Others),
    Left is N - 1,
    changed(Left, Pool, Next, Changed).

changed_inside(Pool, Term, New) :-
    compound(Term), \+ is_dict(Term),
    compound_name_arguments(Term, Name, Args),
    length(Args, Arity),
    random_between(1, Arity, At),
    nth1(At, Args, Arg, Others),
    ( maybe(0.65), changed_inside(Pool, Arg, Put) -> true ; pooled(Pool, Put) ),
    nth1(At, NewArgs, Put, Others),
    compound_name_arguments(New, Name, NewArgs).

pooled(pool(Variables, Knot), Term) :-
    random_member(X, Variables),
    random_member(Y, Variables),
    (   maybe
    ->  Term = X
    ;   random_member(Term,
            [ a, '', [], 0, 1, 2, 1.5, "ab", f(a), f(X), f(X, Y), f(X, X), X-Y, a-X, X = Y, m:X,
              [X], [X, Y], [X, X], [a|X], [X|Y], [a, b], [0'a, X], [X-Y], Knot, Knot ])
    ).
