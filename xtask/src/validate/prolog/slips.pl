% Lists the type faults and the missing cuts that can be planted in a source file.
%
% The output is as that of mutations.pl. A missing cut also has a declaration, which makes
% SWI-Prolog raise an error if the predicate leaves a choice point.
:- module(sfl_slips, []).

:- use_module(library(http/json), [json_write_dict/3]).

:- initialization(main, main).

main :-
    current_prolog_flag(argv, [File]),
    read_file_to_string(File, Text, [encoding(utf8)]),
    open_string(Text, In),
    set_stream(user_output, encoding(utf8)),
    repeat,
    read_term(In, Term, [subterm_positions(Layout), syntax_errors(dec10)]),
    (   Term == end_of_file
    ->  !
    ;   obey(Term),
        Term = (Head :- Body),
        Layout = term_position(_, _, _, _, [HeadLayout, BodyLayout]),
        goal_in(Body, BodyLayout, Goal, GoalLayout),
        slip(Head-HeadLayout, Goal, GoalLayout, Text, Fault),
        json_write_dict(user_output, Fault, [width(0)]),
        nl,
        fail
    ).

obey((:- op(Priority, Type, Names))) => op(Priority, Type, user:Names).
obey(_) => true.

goal_in(Body, parentheses_term_position(_, _, Inner), Goal, Layout) :-
    !,
    goal_in(Body, Inner, Goal, Layout).
goal_in(Body, term_position(_, _, _, _, Layouts), Goal, Layout) :-
    memberchk(Body, [(_, _), (_ ; _), (_ -> _), \+ _]),
    !,
    nth1(Index, Layouts, PartLayout),
    arg(Index, Body, Part),
    goal_in(Part, PartLayout, Goal, Layout).
goal_in(Goal, Layout, Goal, Layout) :- nonvar(Goal).

slip(_, Goal, term_position(Start, _, _, _, Layouts), Text, Fault) :-
    nth1(Index, Layouts, From-To),
    arg(Index, Goal, Argument),
    (   integer(Argument)
    ->  Kind = 'atom for a number'
    ;   var(Argument)
    ->  Kind = 'atom for a variable'
    ),
    Length is From - Start,
    sub_string(Text, Start, Length, _, Before),
    Fault = _{kind: Kind, edits: [[Start, From, Before], [From, To, "slip"]]}.
slip(_, _ is _, term_position(Start, _, From, To, _), Text, Fault) :-
    Length is From - Start,
    sub_string(Text, Start, Length, _, Before),
    Fault = _{kind: '= for is', edits: [[Start, From, Before], [From, To, "="]]}.
slip(Head-HeadLayout, !, From-To, Text, Fault) :-
    functor(Head, Name, Arity),
    format(string(Declaration), ":- det((~q)/~d). ", [Name, Arity]),
    arg(1, HeadLayout, Start),
    Length is From - Start,
    sub_string(Text, Start, Length, _, Before),
    Edits = [[Start, From, Before], [From, To, "true"]],
    Fault = _{kind: 'missing cut', declaration: Declaration, edits: Edits}.
