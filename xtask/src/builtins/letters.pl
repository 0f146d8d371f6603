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
