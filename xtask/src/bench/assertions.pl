% Reads the assertions that CiaoPP wrote, and prints a line of JSON for each.
%
%   swipl assertions.pl -- sharing FILE    its usual output, of a domain with sharing
%   swipl assertions.pl -- types FILE      its raw output, of eterms and det

:- use_module(library(http/json), [json_write_dict/3]).
:- initialization(main, main).

:- op(1150, fx, pred).
:- op(1150, xfx, pred).
:- op(975, xfx, =>).
:- op(978, xfx, ::).
:- op(550, xfx, :).

main :-
    current_prolog_flag(argv, [Kind, File]),
    read_file_to_string(File, Text, [encoding(octet)]),
    declare_operators(Text),
    atomic_list_concat([_|Parts], '\n:- true pred ', Text),
    forall(member(Part, Parts), show(Kind, Part)).

% A head is written with the program's own operators.
declare_operators(Text) :-
    split_string(Text, "\n", "", Lines),
    forall(( member(Line, Lines), string_concat(":- op(", _, Line) ),
           ( term_string((:- Declaration), Line), call(Declaration) )).

% The clauses between the assertions may use any operator, so only the first term is read.
show(Kind, Part) :-
    term_string(Assertion, Part, [module(user)]),
    parts(Assertion, Head, Call, Success, Properties),
    Head =.. [Qualified|Arguments],
    length(Arguments, Arity),
    ( atom_concat('program:', Name, Qualified) -> true ; Name = Qualified ),
    claim(Kind, Arguments, Call, Success, Properties, Claim),
    atom_string(Name, Shown),
    json_write_dict(current_output, Claim.put(_{module: "user", name: Shown, arity: Arity}), [width(0)]),
    nl.

%!  parts(+Assertion, -Head, -Call, -Success, -Properties) is det.
%
%   Takes `Head : Call => Success + Properties` apart. All but Head may be missing, and are lists.
parts(Left => Right, Head, Call, Success, Properties) :-
    !,
    parts(Left, Head, Call, _, _),
    with_properties(Right, Success, Properties).
parts(Head : Right, Head, Call, [], Properties) :-
    !,
    with_properties(Right, Call, Properties).
parts(Left, Head, [], [], Properties) :-
    with_properties(Left, [Head], Properties).

with_properties(Left + Right, Items, Properties) :-
    !,
    comma_list(Left, Items),
    comma_list(Right, Properties).
with_properties(Left, Items, []) :-
    comma_list(Left, Items).

claim(sharing, Arguments, Call, Success, Properties, _{call: AtCall, success: OnSuccess}) :-
    pattern(Arguments, Call, AtCall),
    ( memberchk(fails, Properties) -> OnSuccess = null ; pattern(Arguments, Success, OnSuccess) ).
claim(types, Arguments, _, Success, Properties, Claim) :-
    memberchk(domain(Domain), Properties),
    truth(Success \== ['$bottom'], Succeeds),
    findall(At, ( Domain == eterms, nth1(At, Arguments, Argument), has_type(Argument, Success) ), Typed),
    truth(( Success = [det(_, _, Answers)], \+ is_single(Answers) ), Repeats),
    atom_string(Domain, Name),
    Claim = _{domain: Name, succeeds: Succeeds, typed: Typed, may_repeat: Repeats}.

truth(Goal, Truth) :- ( \+ Goal -> Truth = false ; Truth = true ).

is_single(det(_, _, _, Answers)) :- memberchk(Answers, [is_det, fails, '$bottom']).

has_type(Argument, _) :- nonvar(Argument), !.
has_type(Argument, Success) :-
    member(Variable : (_, Type), Success),
    Variable == Argument,
    !,
    \+ memberchk(Type, [term, gnd, vr]).

pattern(Arguments, Items, _{ground: Ground, free: Free, linear: Linear, sharing: Sharing, cliques: Cliques}) :-
    positions(Arguments, Items, [ground], Ground),
    positions(Arguments, Items, [var], Free),
    positions(Arguments, Items, [ground, var, linear], Linear),
    groups(Arguments, Items, mshare, Sharing),
    groups(Arguments, Items, clique, Stated),
    % Nothing is known of an argument that no property names.
    flatten([Ground, Sharing, Stated], Named),
    findall(At, ( nth1(At, Arguments, _), \+ memberchk(At, Named) ), Unnamed),
    findall(At, ( nth1(At, Arguments, _), \+ memberchk(At, Ground) ), Open),
    ( Unnamed == [] -> Cliques = Stated ; Cliques = [Open] ).

positions(Arguments, Items, Names, Positions) :-
    findall(At, ( member(Item, Items), Item =.. [Name, Term], memberchk(Name, Names),
                  place(Arguments, Term, At) ), Found),
    sort(Found, Positions).

groups(Arguments, Items, Name, Groups) :-
    findall(Group, ( member(Item, Items), Item =.. [Name|Parts], last(Parts, Sets), member(Set, Sets),
                     setof(At, place(Arguments, Set, At), Group) ), Groups).

place(Arguments, Term, At) :-
    term_variables(Term, Variables),
    nth1(At, Arguments, Argument),
    once(( member(Variable, Variables), Variable == Argument )).
