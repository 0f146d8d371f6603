% Finds the place in the source at which a run raises an error.
:- module(sfl_places, [note_goals/0, last_goal/1, note_unifications/0, watch_knots/1]).
:- set_module(base(system)).

:- use_module(library(lists), [member/2]).

:- meta_predicate watch_knots(1).

% clause_at(File, Line, ClauseSpan, HeadSpan), where a span is From-To in characters.
:- dynamic clause_at/4, reporter/1.

%!  note_goals is det.
%
%   In the files loaded from now on, each goal leaves its place for last_goal/1 as it starts.
note_goals :- expand_with(announced).

%!  last_goal(-Json) is semidet.
last_goal(Json) :-
    nb_current(sfl_last_goal, File-Span),
    place_json(File, Span, Json).

%!  note_unifications is det.
%
%   In the files loaded from now on, each `=` goal and each head is known by its place.
note_unifications :- expand_with(framed).

expand_with(Rewrite) :-
    assertz((user:term_expansion(Term, Layout, _, _) :- sfl_places:note_clause(Term, Layout), fail)),
    assertz((user:goal_expansion(Goal, Layout, New, _) :-
                sfl_places:layout_of(Goal, Layout, Own),
                sfl_places:goal_place(Own, File, Span),
                call(sfl_places:Rewrite, Goal, File, Span, New))).

note_clause(Term, Layout) :-
    source_location(File, Line),
    span(Layout, Clause),
    (   ( subsumes_term((_ :- _), Term) ; subsumes_term((_ => _), Term) ),
        Layout = term_position(_, _, _, _, [HeadLayout, _])
    ->  span(HeadLayout, Head)
    ;   Head = Clause
    ),
    asserta(clause_at(File, Line, Clause, Head)).

span(Layout, From-To) :-
    compound(Layout),
    arg(1, Layout, From),
    arg(2, Layout, To),
    integer(From),
    integer(To).

% Behind `V^`, SWI-Prolog gives a goal the layout of V.
layout_of(Goal, Layout, Own) :- ( compound(Goal), subsumes_term(_-_, Layout) -> true ; Own = Layout ).

goal_place(Layout, File, Span) :-
    prolog_load_context(module, Module),
    module_property(Module, class(user)),
    source_location(File, Line),
    once(clause_at(File, Line, Clause, _)),
    % The goals that a grammar rule is translated to have no place of their own.
    (   \+ prolog_load_context(term, (_ --> _)), span(Layout, Span)
    ->  true
    ;   Span = Clause
    ).

% A goal that takes goals is left alone, so that those are expanded with their own layout.
announced(Goal, File, Span, (nb_setval(sfl_last_goal, File-Span), Goal)) :-
    prolog_load_context(term, Term),
    Term \= (:- _),
    Goal \= nb_setval(sfl_last_goal, _),
    Goal \= _:_,
    Goal \== !,
    \+ takes_goal(Goal).

takes_goal(Goal) :-
    functor(Goal, Name, Arity),
    current_predicate(system:Name/Arity),
    predicate_property(system:Goal, meta_predicate(Declaration)),
    arg(_, Declaration, Kind),
    ( Kind == 0 ; Kind == (^) ).

framed(Left = Right, File, Span, sfl_places:unify(Left, Right, File, Span)).

place_json(File, From-To, json([file=Path, from=From, to=To])) :- atom_string(File, Path).

% The place is read from this frame, which the last goal keeps alive.
unify(Left, Right, File, Span) :- Left = Right, keep(File, Span).

keep(_, _).

%!  watch_knots(:Report) is det.
%
%   Turns the occurs check into an error, and calls Report for each one raised, caught or not.
watch_knots(Report) :-
    assertz(reporter(Report)),
    % The hook has another name and arity from version 9.1 on.
    assertz((user:prolog_exception_hook(Ball, _, Frame, _) :- sfl_places:raised(Ball, Frame))),
    assertz((prolog:prolog_exception_hook(Ball, _, Frame, _, _) :- sfl_places:raised(Ball, Frame))),
    set_prolog_flag(occurs_check, error).

raised(Ball, Frame) :-
    subsumes_term(error(occurs_check(_, _), _), Ball),
    reporter(Report),
    (   place(Frame, File, Span)
    ->  place_json(File, Span, Json),
        call(Report, json([knot=Json]))
    ;   call(Report, knot_elsewhere)
    ),
    fail.

% Since `=` goals have a frame of their own, an error in a clause's frame comes from its head.
place(Frame, File, Span) :-
    prolog_frame_attribute(Frame, parent, Parent),
    member(Holder, [Frame, Parent]),
    prolog_frame_attribute(Holder, clause, Clause),
    clause_property(Clause, predicate(sfl_places:unify/4)),
    !,
    prolog_frame_attribute(Holder, argument(3), File),
    prolog_frame_attribute(Holder, argument(4), Span).
place(Frame, File, Span) :-
    prolog_frame_attribute(Frame, clause, Clause),
    clause_property(Clause, module(Module)),
    module_property(Module, class(user)),
    clause_property(Clause, file(File)),
    clause_property(Clause, line_count(Line)),
    clause_at(File, Line, _, Span).
