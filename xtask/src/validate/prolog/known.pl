% Runs each row of the analyser's table of determinisms with many arguments that fit its modes.
%
% Prints a line for each row that a call contradicts, or that never had an answer, and the totals.
:- module(sfl_known, []).

% A fork that comes while the collector thread holds a lock would wait for that lock for ever.
:- set_prolog_gc_thread(false).

:- use_module([library(assoc), library(dcg/basics), library(heaps), library(rbtrees)]).
:- use_module(library(unix), [fork/1, wait/2, kill/2]).

:- initialization(main, main).

main([Table, Rounds]) :-
    atom_number(Rounds, Count),
    read_file_to_string(Table, Text, []),
    split_string(Text, "\n", "", Lines),
    findall(Word, word(Lines, Word), Words),
    foldl(row(Count), Words, none, _).

word(Lines, Word) :-
    member(Line, Lines),
    \+ sub_string(Line, 0, _, _, "%"),
    split_string(Line, " ", "", Words),
    member(Word, Words),
    Word \== "".

row(_, Word, _, Heading) :- \+ sub_string(Word, _, _, _, "/"), !, term_string(Heading, Word).
row(Count, Word, Heading, Heading) :-
    aggregate_all(max(At), sub_string(Word, At, _, _, "/"), Slash),
    sub_atom(Word, 0, Slash, _, Name),
    Start is Slash + 1,
    sub_atom(Word, Start, _, 0, Modes),
    atom_chars(Modes, Letters),
    length(Letters, Arity),
    functor(Head, Name, Arity),
    (   ( acts(Name) ; \+ predicate_property(Head, defined) )
    ->  say(skipped, Word, '')
    ;   apart(test(Count, Word, Heading, Name, Letters))
    ).

% These end the process, wait, or act on files, streams and flags that the test needs.
acts(Name) :-
    memberchk(Name, [halt, abort, sleep, open, see, seen, tell, told, close, set_input, set_output,
                     set_stream, set_prolog_flag, op, abolish, mutex_lock, call_with_time_limit]).

% A row may change the database, or crash the system.
apart(Goal) :-
    flush_output,
    fork(Child),
    (   Child == child
    ->  ignore(catch(Goal, _, fail)),
        current_prolog_flag(pid, Self),
        kill(Self, kill)
    ;   wait(Child, _)
    ).

say(Kind, Word, Detail) :-
    format(report, '~w ~w ~W~n', [Kind, Word, Detail, [quoted(true), max_depth(12)]]),
    flush_output(report).

:- initialization(set_stream(user_output, alias(report))).

test(Count, Word, Heading, Name, Letters) :-
    set_random(seed(1)),
    open_null_stream(Null),
    forall(member(Alias, [user_output, user_error, out]), set_stream(Null, alias(Alias))),
    set_output(Null),
    foldl(candidates(Name), Letters, Pools, 1, _),
    % Few calls have the arguments with which a predicate enumerates.
    ( enumerates(Heading) -> Calls is max(Count, 500) ; Calls = Count ),
    findall(Goal-Answers,
            (   between(1, Calls, _),
                fresh_input,
                maplist(argument([_, _]), Pools, Arguments),
                Goal =.. [Name|Arguments],
                answers(Goal, Answers)
            ),
            Results),
    (   member(Goal-Answers, Results), \+ allows(Heading, Answers)
    ->  say(wrong, Word, Goal-Answers)
    ;   enumerates(Heading), \+ memberchk(_-many, Results)
    ->  say(wrong, Word, never_enumerates)
    ;   aggregate_all(count, ( member(_-Answers, Results), Answers \== raised ), Ended),
        say(tested, Word, Ended)
    ).

fresh_input :-
    open_string("foo(X). 12.\nbar\n", In),
    set_stream(In, alias(user_input)),
    set_stream(In, alias(in)),
    set_input(In).

enumerates([multi]).
enumerates([nondet]).

allows(_, raised).
allows([Word|_], none) :- memberchk(Word, [semidet, nondet]).
allows(_, one).
allows(Heading, choice) :- ( Heading = [_, choice] ; enumerates(Heading) ).
allows(Heading, many) :- enumerates(Heading).

% none, one, choice (one, and a choice point), many or raised. A call that loops counts as raised.
answers(Goal, Answers) :-
    State = state(none),
    catch(call_with_inference_limit(\+ count(Goal, State), 5_000, Result), _, Result = raised),
    arg(1, State, Seen),
    ( Seen == none, Result \== !, Result \== true -> Answers = raised ; Answers = Seen ).

count(Goal, State) :-
    \+ ( prolog_current_choice(Before),
         Goal,
         prolog_current_choice(After),
         (   arg(1, State, none)
         ->  ( Before == After -> nb_setarg(1, State, one) ; nb_setarg(1, State, choice) ),
             fail
         ;   nb_setarg(1, State, many)
         ) ),
    fail.

candidates(Name, Letter, Pool, At, Next) :-
    Next is At + 1,
    findall([X, Y]-Term, candidate(Name, At, [X, Y], Letter, Term), Terms),
    Pool =.. [pool|Terms].

% The arguments of one call may share two variables.
argument(Shared, Pool, Term) :-
    functor(Pool, _, Size),
    Place is 1 + random(Size),
    arg(Place, Pool, Candidate),
    copy_term(Candidate, Shared-Term).

candidate(_, _, _, -, _) :- !.
candidate(Name, At, _, _, Goal) :- takes_goal(Name, At), !, goal(Name, Goal).
candidate(Name, At, Shared, Letter, Term) :-
    ( term(Shared, Term) ; between(1, 12, _), usual(Name, At, Term) ),
    fits(Letter, Term).

fits(?, _).
fits(+, Term) :- nonvar(Term).
fits(g, Term) :- ground(Term).
fits(l, Term) :- is_list(Term).
fits(c, Term) :- ( is_list(Term) -> true ; ground(Term) ).

% The table leaves the goals among the arguments to the analysis, so these are det.
takes_goal(Name, At) :-
    memberchk(Name-Places,
              [ (',')-[1,2], (->)-[1,2], (\+)-[1], not-[1], once-[1], ignore-[1], forall-[1,2],
                call-[1], findall-[2], setup_call_cleanup-[1,2,3], call_cleanup-[1,2],
                with_mutex-[2], notrace-[1], sig_atomic-[1], time-[1], assertion-[1], freeze-[2],
                when-[2], phrase-[1], with_output_to-[2], (>>)-[2], maplist-[1], foldl-[1],
                include-[1], exclude-[1], partition-[1], convlist-[1], predsort-[1],
                map_list_to_pairs-[1] ]),
    memberchk(At, Places).

goal(predsort, compare) :- !.
goal(_, sfl_known:ok).

ok.
ok(_).
ok(_, _).
ok(_, _, _).
ok(_, _, _, _).
ok(_, _, _, _, _).
ok(_, _, _, _, _, _).
ok(_, _, _, _, _, _, _).

term(Shared, Term) :- member(Term, Shared).
term([X, Y], Term) :-
    member(Term, [ _, _, _, 0, 1, 1, 2, 3, -1, 1.5, 0'a, a, a, b, ab, aab, '', '12', "ab", "12", [],
                   [], [a], [a, b], [a, a], [b, a, c], [1, 2], `12`, `ab`, ` a`, [X], [X, Y],
                   [a|X], [a|b], [[a], [b]], [a-1, b-2], [a-1, a-1], [k(1), k(2)], k(X), f(a), f(a, a),
                   f(X, X), 1 + 2, a-1, (a :- b), in, out ]).

% What some predicates need to get past their checks.
usual(Name, At, Term) :- usual_terms(Names, At, Terms), memberchk(Name, Names), member(Term, Terms).

usual_terms([must_be, is_of_type], 1, [integer, atom, list, boolean, list(atom), oneof([a, a])]).
usual_terms([format, debug, ansi_format], _, ['~w', '~a~n', [a], atom(_)]).
usual_terms([with_output_to, normalize_space, format_time], 1, [atom(_), string(_)]).
usual_terms([aggregate_all], _, [count, bag(_), max(1), true, member(_, [1, 2])]).
usual_terms([char_type, code_type], 2, [alpha, digit(1), to_lower(a), upper(a), space]).
usual_terms([compare], 1, [<, =]).
usual_terms([sort], _, [0, @<, @>=]).
usual_terms([when], 1, [nonvar(_), nonvar(a)]).
usual_terms([>>], 1, [[], [_], [a, _]]).
usual_terms([statistics], 1, [runtime, cputime]).
usual_terms([current_prolog_flag], 1, [bounded]).
usual_terms([print_message], 1, [silent]).
usual_terms([write_term, read_term, term_string, read_term_from_atom], _, [[]]).
usual_terms([get_dict, put_dict, del_dict, dict_pairs, is_dict, :<, >:<], _, [_{a:1}, t{a:1, b:2}]).
usual_terms([get_assoc, put_assoc, assoc_to_list, assoc_to_keys, assoc_to_values], _, [Assoc]) :-
    list_to_assoc([a-1, b-2, c-3], Assoc).
usual_terms([rb_lookup, rb_insert], _, [Tree]) :-
    list_to_rbtree([a-1, b-2, c-3], Open),
    copy_term(Open, Tree),
    numbervars(Tree, 0, _).
usual_terms([nb_getval, b_getval, nb_current], 1, [kept]) :- nb_setval(kept, 1).
usual_terms([erase], 1, [Reference]) :- recordz(key, value, Reference).
usual_terms([sub_atom, sub_string], 1, [abab]).
usual_terms([sub_atom, sub_string], At, [0, 1, 2, _, _]) :- between(2, 4, At).
usual_terms([sub_atom, sub_string], 5, [ab, _]).
usual_terms([divmod], _, [7, 2, _]).
usual_terms([dynamic], 1, [fact/1]).
