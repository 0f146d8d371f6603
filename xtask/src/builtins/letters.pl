% What the letters of a signature promise of one call.

meets([], _).
meets([Need|Needs], Args) :- member(Letters, [Need|Needs]), maplist(has, Letters, Args), !.

has('_', _).
has(n, Arg) :- nonvar(Arg).
has(g, Arg) :- ground(Arg).

% Each promise is a goal that must hold after the call, paired with what to say if it does not.
promises(Effects, Args, [untouched(Idle, Active)-'binds or shares what it only looks at'|Promises]) :-
    pairs_keys_values(Pairs, Effects, Args),
    exclude(only_looks, Pairs, Binding),
    term_variables(Binding, Active),
    term_variables(Args, Variables),
    exclude(among(Active), Variables, Idle),
    foldl(promise(Pairs), Pairs, Promises, 1, _).

only_looks(Letter-_) :- memberchk(Letter, ['_', 'N', 'G']).
among(Variables, Variable) :- holds(Variable, Variables).

promise(Pairs, Letter-Arg, Promise-Fault, At, Next) :-
    nth1(At, Pairs, _, Others),
    exclude(only_looks, Others, Binding),
    term_variables(Binding, Rest),
    ( letter(Letter, Arg, Rest, Promise) -> true ; Promise = true ),
    format(atom(Fault), 'argument ~d is not `~w`', [At, Letter]),
    Next is At + 1.

letter('N', Arg, _, fail) :- var(Arg).
letter('G', Arg, _, fail) :- \+ ground(Arg).
letter(g, Arg, _, ground(Arg)).
letter(l, Arg, Rest, ( linear(Arg), apart(Arg, Rest) )) :- linear(Arg), apart(Arg, Rest).
letter(l, Arg, Rest, apart(Arg, Rest)) :- apart(Arg, Rest).
letter(a, Arg, Rest, apart(Arg, Rest)) :- apart(Arg, Rest).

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

% Only what comes from the store may bring attributes into a call that had none.
attribute_promises(Effects, Args, Promises) :-
    (   term_attvars(Args, []), \+ memberchk(w, Effects)
    ->  Promises = [term_attvars(Args, [])-'gives attributed variables, but has no `w`']
    ;   Promises = []
    ).

type_promises(Types, Args, Promises) :- foldl(type_promise(Args), Types, Args, Promises, 1, _).

type_promise(Args, type(Success, Fresh, _), Arg, of_type(Type, Arg)-Fault, At, Next) :-
    nth1(At, Args, _, Others),
    ( var(Arg), \+ holds(Arg, Others) -> Type = Fresh ; Type = Success ),
    format(atom(Fault), 'argument ~d is not of the type ~w', [At, Type]),
    Next is At + 1.

% An argument for which the signature promises an error.
must_raise(Types, Args) :-
    nth1(At, Types, type(Type, _, true)), nth1(At, Args, Arg), ground(Arg), \+ of_type(Type, Arg).

of_type(any, _) :- !.
of_type(list(Type), X) :- !, is_list(X), maplist(of_type(Type), X).
of_type(text, X) :- !, ( atomic(X) ; is_of_type(chars, X) ; is_of_type(codes, X) ), !.
of_type(stream, X) :- !, blob(X, _).
of_type(bool, X) :- !, is_of_type(boolean, X).
of_type(evaluable, X) :-
    !, ground(X), \+ catch(( _ is X, fail ), error(Error, _), Error = type_error(evaluable, _)).
of_type(Type, X) :- is_of_type(Type, X).
