% Lists the small faults that can be planted in a source file, as edits of its text.
%
% Each line of output is a JSON object with a kind, and edits [From, To, Text] in characters.
% The first edit starts where the faulty goal does, even if it changes nothing there.
:- module(sfl_mutations, []).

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
        mutation(Term, Layout, Text, Kind, Edits),
        json_write_dict(user_output, _{kind:Kind, edits:Edits}, [width(0)]),
        nl,
        fail
    ).

obey((:- op(Priority, Type, Names))) => op(Priority, Type, user:Names).
obey(_) => true.

mutation((_ :- Body), term_position(_, _, _, _, [_, Layout]), Text, Kind, Edits) :-
    conjunction(Body, Layout, Goals),
    fault(Kind, Goals, Text, Edits).

fault('swapped goals', Goals, Text, Edits) :-
    nextto(_-First, _-Second, Goals),
    swap(First, Second, Text, Edits).
fault('misspelt variable', Goals, Text, [[Start, From, Before], [From, End, After]]) :-
    member(Goal-Layout, Goals),
    \+ control(Goal),
    variable_in(Goal, Layout, From-To),
    source(From-To, Text, Name),
    \+ sub_string(Name, 0, _, _, "_"),
    span(Layout, Start-End),
    source(Start-From, Text, Before),
    source(To-End, Text, Rest),
    format(string(After), "~sx~s", [Name, Rest]).
fault('swapped arguments', Goals, Text, [[Start, From, Before]|Edits]) :-
    member(Goal-term_position(Start, _, _, _, Arguments), Goals),
    \+ control(Goal),
    append(_, [First|Later], Arguments),
    member(Second, Later),
    span(First, From-_),
    source(Start-From, Text, Before),
    swap(First, Second, Text, Edits).

% Goals are the conjuncts of the body, or of a body nested in it, each with its layout.
conjunction(Body, Layout, Goals) :-
    phrase(conjuncts(Body, Layout), Outer),
    (   Goals = Outer
    ;   member(Goal-Bracketed, Outer),
        control(Goal),
        bare(Bracketed, term_position(_, _, _, _, Layouts)),
        nth1(Index, Layouts, InnerLayout),
        arg(Index, Goal, Inner),
        conjunction(Inner, InnerLayout, Goals)
    ).

conjuncts(Goal, term_position(_, _, _, _, [LeftLayout, RightLayout])) -->
    { nonvar(Goal), Goal = (Left, Right) },
    !,
    conjuncts(Left, LeftLayout),
    conjuncts(Right, RightLayout).
conjuncts(Goal, Layout) --> [Goal-Layout].

control(Goal) :-
    nonvar(Goal),
    memberchk(Goal, [(_, _), (_ ; _), (_ -> _), (_ *-> _), \+ _]).

bare(parentheses_term_position(_, _, Inner), Layout) :- !, bare(Inner, Layout).
bare(Layout, Layout).

variable_in(Term, Layout, Span) :- var(Term), !, bare(Layout, Span).
variable_in(Term, Bracketed, Span) :-
    bare(Bracketed, Layout),
    part(Layout, Term, Part, PartLayout),
    variable_in(Part, PartLayout, Span).

part(term_position(_, _, _, _, Layouts), Term, Part, Layout) :-
    nth1(Index, Layouts, Layout),
    arg(Index, Term, Part).
part(list_position(_, _, Layouts, TailLayout), List, Part, Layout) :-
    same_length(Layouts, Elements),
    append(Elements, Tail, List),
    (   pairs_keys_values(Pairs, Elements, Layouts),
        member(Part-Layout, Pairs)
    ;   TailLayout \== none,
        Part-Layout = Tail-TailLayout
    ).

swap(First, Second, Text, [[From1, To1, Text2], [From2, To2, Text1]]) :-
    span(First, From1-To1),
    span(Second, From2-To2),
    source(From1-To1, Text, Text1),
    source(From2-To2, Text, Text2),
    Text1 \== Text2.

span(Layout, From-To) :- arg(1, Layout, From), arg(2, Layout, To).

source(From-To, Text, Source) :-
    Length is To - From,
    sub_string(Text, From, Length, _, Source).
