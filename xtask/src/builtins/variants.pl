% The calls that are made from one sample. No goal among its arguments comes from the pool, so a
% variant is as harmless as its sample.

%!  variants(+Reach, +Goals, -Variants) is det.
%   Each is Kind-Goals, and the sample comes first. An `opened` variant only has new variables for
%   some arguments. A quick run takes a share of those that come from the pool.
variants(only, Goals, [sample-Goals]).
variants(opened, Goals, [sample-Goals|Variants]) :- opened_variants(Goals, _, Variants).
variants(all, Goals, [sample-Goals|Variants]) :-
    opened_variants(Goals, Bases, Opened),
    ( setting(quick) -> Count = 6 ; Count = 120 ),
    findall(Variant, planted(Goals, Opened, Variant), Planted),
    findall(Variant, substituted(Bases, Opened, Variant), Substituted),
    findall(mutated-Mutant,
            ( between(1, Count, _), random_member(_-Base, [sample-Goals|Opened]), mutant(Base, Mutant) ),
            Mutants),
    append([Opened, Planted, Substituted, Mutants], Variants).

opened_variants(Goals, Bases, Variants) :-
    findall(Base, distinct(Base, base(Goals, Base)), Bases),
    findall(opened-Open, distinct(Open, ( member(Base, Bases), opened(Base, Open) )), Variants).

% A solved sample gives the other modes of its predicate, and one whose goals are det shows its own
% determinism.
base(Goals, Base) :- ( Given = Goals ; tamed(Goals, Given) ), ( Base = Given ; answer_of(Given, Base) ).

answer_of(Goals, Base) :-
    append(Before, [Goal], Goals),
    duplicate_term(Goals, Copy), solved(Copy), last(Copy, Last), copy_term_nat(Last, Solved),
    Goal =.. [Name|Args], Solved =.. [Name|Values],
    maplist(given_or_found(Before), Args, Values, New),
    Bound =.. [Name|New],
    append(Before, [Bound], Base).

given_or_found(Before, Arg, Value, New) :-
    (   apart(Arg, Before), is_readable(Value), \+ ( sub_term(Part, Value), is_handle(Part) )
    ->  New = Value
    ;   New = Arg
    ).

solved(Goals) :-
    catch(setup_call_cleanup(open_streams, once(maplist(call, Goals)), close_streams), _, fail).

is_readable(Term) :-
    acyclic_term(Term), term_size(Term, Size), Size < 200,
    \+ ( sub_term(Part, Term), is_odd_dict(Part) ).

% Its tag has been bound to any term, or it has been taken apart as a compound term.
is_odd_dict(Term) :-
    functor(t{}, Name, _),
    (   Term == Name
    ;   compound(Term), compound_name_arguments(Term, Name, [Tag|Parts]),
        ( nonvar(Tag), \+ atom(Tag) ; nth1(At, Parts, Key), At mod 2 =:= 0, \+ atom(Key), \+ integer(Key) )
    ).

is_handle(Term) :- blob(Term, Type), \+ memberchk(Type, [text, ucs_text]), Term \== [].

tamed(Goals, Tamed) :-
    with_arguments(Goals, Roles, Args, New, [], Tamed),
    subject(Goals, Name, _),
    maplist(tame(Name), Roles, Args, New).

tame(Name, Role, Arg, Tame) :- ( is_goal(Role) -> det_goal(Name, Tame, =) ; Tame = Arg ).

% New is like Goals, but its last goal has NewArgs, and comes after those of Setup.
with_arguments(Goals, Roles, Args, NewArgs, Setup, New) :-
    once(append(Before, [Goal], Goals)),
    Goal =.. [Name|Args],
    same_length(Args, NewArgs), same_length(Args, Roles),
    length(Args, Arity), ignore(record(Name, Arity, roles(Roles))),
    Last =.. [Name|NewArgs],
    append([Before, Setup, [Last]], New).

opened(Goals, Opened) :-
    with_arguments(Goals, Roles, Args, New, [], Opened),
    limit(64, maplist(kept_or_new, Roles, Args, New)).

kept_or_new(_, Arg, Arg).
kept_or_new(Role, Arg, _) :- nonvar(Arg), \+ is_goal(Role).

% One argument is any member of the pool, or has another type, or is the same as another.
substituted(Bases, _, pool(At)-Variant) :-
    member(Base, Bases),
    term_variables(Base, Variables), append(Variables, [_, _], [X, Y|_]),
    with_arguments(Base, Roles, Args, _, [], _),
    nth1(At, Roles, Role), \+ is_goal(Role),
    nth1(At, Args, _, Others),
    pooled(X, Y, Setup, Term), taken,
    nth1(At, New, Term, Others),
    with_arguments(Base, _, _, New, Setup, Variant).
substituted(Bases, Opened, retyped(At)-Variant) :-
    last(Bases, Solved), with_arguments(Solved, Roles, Values, _, [], _),
    limit(12, member(_-Base, Opened)),
    with_arguments(Base, _, Args, New, [], Variant),
    nth1(At, Roles, Role), \+ is_goal(Role),
    nth1(At, Args, Arg, Others), nonvar(Arg), taken,
    distinct(Term, ( retyped(Arg, Term)
                   ; member(Value, Values), atomic(Value), ( Term = Value ; atom_string(Value, Term) ) )),
    nth1(At, New, Term, Others).

taken :- ( setting(quick) -> maybe(0.03) ; true ).

planted(Goals, _, watched-[dif(X, watched)|Goals]) :-
    append(Before, [_], Goals), term_variables(Before, Variables), member(X, Variables).
planted(Goals, _, wired-Variant) :- wired(Goals, Variant).
planted(Goals, Opened, exhausted-[read_string(input, _, _)|Variant]) :-
    subject(Goals, Name, Arity), \+ record(Name, Arity, pure),
    limit(8, member(_-Variant, Opened)).

% A limit on inferences would cut autoloading short.
:- use_module(library(dif), [dif/2]).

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

% Up to three parts of its goals, at any depth, are members of the pool.
mutant(Goals, Mutant) :-
    term_variables(Goals, Own),
    random_between(1, 3, Changes),
    changed(Changes, [_, _|Own], Goals, Changed, Setup),
    maplist(same_closures, Goals, Changed),
    append(Setup, Changed, Mutant).

same_closures(Old, New) :-
    \+ ( functor(Old, Name, Arity), record(Name, Arity, roles(Roles)),
         nth1(At, Roles, Role), is_goal(Role),
         arg(At, Old, Was), arg(At, New, Is),
         nonvar(Was), \+ ( nonvar(Is), same_functor(Was, Is) ) ).

changed(0, _, Goals, Goals, []) :- !.
changed(N, Variables, Goals, Changed, Setup) :-
    length(Goals, Length),
    ( maybe -> At = Length ; random_between(1, Length, At) ),
    nth1(At, Goals, Goal, Others),
    ( changed_inside(Variables, Goal, New, First) -> true ; New-First = Goal-[] ),
    nth1(At, Next, New, Others),
    Left is N - 1,
    changed(Left, Variables, Next, Changed, Rest),
    append(First, Rest, Setup).

changed_inside(Variables, Term, New, Setup) :-
    compound(Term), \+ is_dict(Term),
    compound_name_arguments(Term, Name, Args),
    length(Args, Arity),
    random_between(1, Arity, At),
    nth1(At, Args, Arg, Others),
    (   maybe(0.6), changed_inside(Variables, Arg, Put, Setup) -> true
    ;   random_member(X, Variables), random_member(Y, Variables),
        (   maybe(0.4) -> Put-Setup = X-[]
        ;   pool_size(Size), random_between(1, Size, Place),
            once(call_nth(pooled(X, Y, Setup, Put), Place))
        )
    ),
    nth1(At, NewArgs, Put, Others),
    compound_name_arguments(New, Name, NewArgs).

:- aggregate_all(count, pooled(_, _, _, _), Size), assertz(pool_size(Size)).
