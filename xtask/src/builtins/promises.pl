% What a record promises of one call.

%!  checked(+Kind, +Goal) is nondet.
%   Calls Goal, and notes each promise that it breaks.
checked(Kind, Goal) :-
    Goal =.. [Name|Args], length(Args, Arity),
    record(Name, Arity, effects(Effects)),
    !,
    record(Name, Arity, needs(Needs)), record(Name, Arity, types(Types)),
    ( meets(Needs, Args) -> true ; assertz(noted(unmet)) ),
    ( must_raise(Types, Args) -> assertz(noted(mistyped)) ; true ),
    ( Kind == sample, record(Name, Arity, pure) -> purity(Goal) ; true ),
    effect_promises(Effects, Args, OfEffects),
    foldl(type_promise(Args), Types, Args, OfTypes, 1, _),
    trait_promises(Name, Arity, Effects, Args, OfTraits),
    append([OfEffects, OfTypes, OfTraits], Promises),
    findall(mode(At, Bounds), mode(Kind, Name, Args, At, Bounds), Modes),
    counted(Goal, Modes),
    forall(( member(Promise-Fault, Promises), \+ Promise ), broken(Fault)).
checked(_, Goal) :- call(Goal).

broken(Fault) :- assertz(noted(fault(Fault))).

never_succeeds(Name, Arity) :- ( record(Name, Arity, never_succeeds) ; record(Name, Arity, raises) ), !.

is_goal(Role) :- nonvar(Role), memberchk(Role, [closure(_), grammar, goals]).

% Instantiation.

meets([], _).
meets([Need|Needs], Args) :- member(Words, [Need|Needs]), maplist(has, Words, Args), !.

has(nothing, _).
has(nonvar, Arg) :- nonvar(Arg).
has(ground, Arg) :- ground(Arg).
has(list, Arg) :- '$skip_list'(_, Arg, End), nonvar(End).
has(listwithhead, Arg) :- has(list, Arg), \+ ( Arg = [First|_], var(First) ).

% Effects. Each promise is a goal that must hold after the call, with what to say if it does not.

effect_promises(Effects, Args, [untouched(Idle, Active)-'binds or shares what it only looks at'|Promises]) :-
    pairs_keys_values(Pairs, Effects, Args),
    exclude(only_looks, Pairs, Binding),
    term_variables(Binding, Active),
    term_variables(Args, Variables),
    exclude(among(Active), Variables, Idle),
    foldl(effect_promise(Pairs), Pairs, Promises, 1, _).

only_looks(Effect-_) :- memberchk(Effect, [inspected, wasnonvar, wasground]).
among(Variables, Variable) :- holds(Variable, Variables).

effect_promise(Pairs, Effect-Arg, Promise-argument(At, not(Effect)), At, Next) :-
    nth1(At, Pairs, _, Others),
    exclude(only_looks, Others, Binding),
    term_variables(Binding, Rest),
    ( effect(Effect, Arg, Rest, Promise) -> true ; Promise = true ),
    Next is At + 1.

effect(wasnonvar, Arg, _, fail) :- var(Arg).
effect(wasground, Arg, _, fail) :- \+ ground(Arg).
effect(ground, Arg, _, ground(Arg)).
effect(linear, Arg, Rest, ( linear(Arg), apart(Arg, Rest) )) :- linear(Arg), apart(Arg, Rest).
effect(linear, Arg, Rest, apart(Arg, Rest)) :- apart(Arg, Rest).
effect(any, Arg, Rest, apart(Arg, Rest)) :- apart(Arg, Rest).

untouched(Idle, Active) :- maplist(var, Idle), linear(Idle), apart(Idle, Active).

apart(A, B) :- term_variables(A, Variables), \+ ( member(X, Variables), holds(X, B) ).

holds(Variable, Term) :- term_variables(Term, Variables), member(X, Variables), X == Variable, !.

linear(Term) :- occurrences([], Term, [], _).

% A variable below a cycle occurs without end.
occurrences(_, Term, Seen, Seen) :- ground(Term), !.
occurrences(_, Term, Seen, [Term|Seen]) :- var(Term), !, \+ holds(Term, Seen).
occurrences(Above, Term, Seen, All) :-
    \+ ( member(Outer, Above), same_term(Outer, Term) ),
    compound_name_arguments(Term, _, Args),
    foldl(occurrences([Term|Above]), Args, Seen, All).

% Traits.

trait_promises(Name, Arity, Effects, Args, Promises) :-
    (   never_succeeds(Name, Arity) -> Promises = [fail-'succeeds']
    ;   record(Name, Arity, test(Test, Orders))
    ->  Promises = [passes(Test, Orders, Name, Args)-'succeeds where its test does not hold']
    ;   % Only what comes from the store may bring attributes into a call that had none.
        term_attvars(Args, []), \+ memberchk(store, Effects),
        ( record(Name, Arity, signature) ; \+ takes_goals(Name, Arity), \+ record(Name, Arity, delays) )
    ->  Promises = [term_attvars(Args, [])-'gives attributed variables']
    ;   Promises = []
    ).

takes_goals(Name, Arity) :- record(Name, Arity, roles(Roles)), member(Role, Roles), is_goal(Role).

passes(type, _, Name, [X]) :-
    record(Name, 1, types([type(Type, _, _, _)])), ( Type == callable -> callable(X) ; of_type(Type, X) ).
passes(identical(Holds), _, _, [X, Y]) :- ( X == Y -> Holds == true ; Holds == false ).
passes(order, Orders, _, [X, Y]) :- compare(Order, X, Y), allows(Order, Orders).
passes(values, Orders, _, [X, Y]) :-
    ( X < Y -> Order = (<) ; X > Y -> Order = (>) ; Order = (=) ), allows(Order, Orders).

allows(<, [true, _, _]).
allows(=, [_, true, _]).
allows(>, [_, _, true]).

% It answers alike twice, and leaves the streams and the database alone.
purity(Goal) :-
    state(Before),
    findall(Goal, limit(4, Goal), First), findall(Goal, limit(4, Goal), Second),
    copy_term_nat(First-Second, A-B),
    ( state(Before), A =@= B -> true ; broken('is not pure') ).

state(Read-Written-Changed) :-
    character_count(input, Read), character_count(output, Written),
    module_property(user, last_modified_generation(Changed)).

% Determinism. A mode holds where the goals are det, and none is woken.

mode(Kind, Name, Args, At, Bounds) :-
    Kind \== wired, length(Args, Arity), term_attvars(Args, []),
    record(Name, Arity, roles(Roles)),
    (   record(Name, Arity, contains_goals) -> true
    ;   \+ ( nth1(N, Roles, Role), is_goal(Role), nth1(N, Args, Goal), \+ det_goal(Name, Goal, ==) )
    ),
    record(Name, Arity, mode(At, Given, Bounds)),
    forall(nth1(N, Given, Word), ( nth1(N, Args, Arg, Others), given(Word, Arg, Others) )).

% The closure of a sort must give an order.
det_goal(Name, Goal, How) :- ( Name == predsort -> call(How, Goal, compare) ; call(How, Goal, ok) ).

given(anything, _, _).
given(bound, Arg, _) :- nonvar(Arg).
given(ground, Arg, _) :- ground(Arg).
given(list, Arg, _) :- is_list(Arg).
given(groundorlist, Arg, _) :- ( is_list(Arg) -> true ; ground(Arg) ).
given(free, Arg, Others) :- var(Arg), \+ holds(Arg, Others).

counted(Goal, Modes) :-
    Answers = count(0),
    (   functor(Goal, Name, Arity), never_succeeds(Name, Arity) -> met(Modes, false) ; true ),
    (   prolog_current_choice(Before),
        call(Goal),
        prolog_current_choice(After),
        (   arg(1, Answers, 0)
        ->  nb_setarg(1, Answers, 1), met(Modes, false),
            ( Before == After -> true ; denied(Modes, [_, _, false], 'leaves a choice point') )
        ;   met(Modes, true), denied(Modes, [_, false, _], 'has a second answer')
        )
    ;   arg(1, Answers, 0),
        met(Modes, false), denied(Modes, [false, _, _], fails), failed_test(Goal),
        fail
    ).

denied(Modes, Bounds, What) :- ( memberchk(mode(At, Bounds), Modes) -> broken(mode(At, What)) ; true ).

% A mode that enumerates is met by a second answer.
met(Modes, Enumerates) :-
    forall(( member(mode(At, [_, Enumerates, _]), Modes), \+ noted(mode(At)) ), assertz(noted(mode(At)))).

failed_test(Goal) :-
    Goal =.. [Name|Args], length(Args, Arity),
    (   record(Name, Arity, test(Test, Orders)), passes(Test, Orders, Name, Args)
    ->  broken('fails where its test holds')
    ;   true
    ).

% Types.

type_promise(Args, type(Success, Fresh, Same, _), Arg, Promise-argument(At, not(Type)), At, Next) :-
    nth1(At, Args, _, Others),
    ( var(Arg), \+ attvar(Arg), \+ holds(Arg, Others) -> Type = Fresh ; Type = Success ),
    (   Same = some(Place)
    ->  nth0(Place, Args, Other), Promise = ( of_type(Type, Arg) ; Arg == Other, of_type(Success, Arg) )
    ;   Promise = of_type(Type, Arg)
    ),
    Next is At + 1.

% An argument for which the record promises an error.
must_raise(Types, Args) :-
    nth1(At, Types, type(Type, _, _, true)), nth1(At, Args, Arg), ground(Arg), \+ of_type(Type, Arg).

of_type(any, _) :- !.
of_type(list(Type), X) :- !, is_list(X), maplist(of_type(Type), X).
of_type(either(Types), X) :- !, member(Type, Types), of_type(Type, X), !.
of_type(word(Atom), X) :- !, X == Atom.
of_type(text, X) :- !, ( atomic(X) ; of_type(list(char), X) ; of_type(list(code), X) ), !.
of_type(stream, X) :- !, blob(X, _), X \== [].
of_type(callable, X) :- !, ( callable(X) ; blob(X, _) ; is_dict(X) ), !.
of_type(bool, X) :- !, is_of_type(boolean, X).
of_type(evaluable, X) :-
    !, ground(X), \+ catch(( _ is X, fail ), error(Error, _), Error = type_error(evaluable, _)).
of_type(Type, X) :- is_of_type(Type, X).
