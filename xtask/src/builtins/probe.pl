% Runs variants of each sample, and writes a line of JSON on what happened.
%
%     swipl probe.pl -- SAMPLES quick|full SKIPPED FATAL [NAME...]
%
% It passes over SKIPPED samples, and over the calls that the list FATAL has as Sample-Variant.
% Its collector thread may crash between two calls, where no call is to blame.
:- set_prolog_gc_thread(false).
:- use_module(library(http/json), [json_write_dict/3]).
:- ensure_loaded([records, goals, pool, variants, promises]).
:- initialization(main, main).
:- dynamic setting/1, noted/1.

main([File, Depth, Skipped, Fatal|Names]) :-
    atom_number(Skipped, Skip),
    term_to_atom(Places, Fatal),
    forall(member(Place, Places), assertz(setting(fatal(Place)))),
    assertz(setting(Depth)),
    set_prolog_flag(stack_limit, 16_000_000),
    set_prolog_flag(verbose, silent),
    open('report.jsonl', append, _, [alias(report)]),
    open('progress.log', write, _, [alias(progress)]),
    forall(( call_nth(sample(File, Names, Reach, Goals), Number), Number > Skip ),
           (   probe(Number, Reach, Goals, Result),
               json_write_dict(report, Result, [width(0)]), nl(report), flush_output(report)
           )).

sample(File, Names, Reach, Goals) :-
    open(File, read, In),
    repeat,
    read_term(In, Term, []),
    (   Term == end_of_file -> !, fail
    ;   Term = (:- Directive) -> call(Directive), fail
    ;   ( Term =.. [Reach, Body], memberchk(Reach, [only, opened]) -> true ; Reach-Body = all-Term ),
        ( is_list(Body) -> Goals = Body ; comma_list(Body, Goals) ),
        subject(Goals, Name, _),
        ( Names == [] -> true ; memberchk(Name, Names) )
    ).

subject(Goals, Name, Arity) :- last(Goals, Subject), functor(Subject, Name, Arity).

probe(Number, Reach, Goals, Result) :-
    subject(Goals, Name, Arity),
    progress(Number-0),
    variant_sha1(Goals, Hash),
    string_concat("0x", Hash, Hex), number_string(Seed, Hex),
    set_random(seed(Seed)),
    preloaded(Reach, Goals),
    variants(Reach, Goals, Variants),
    length(Variants, Calls),
    findall(Trial, ( nth1(At, Variants, Variant), tried(Number-At, Variant, Trial) ), Trials),
    findall(Fault, limit(50, fault(Trials, Fault)), Faults),
    findall(Mode, retract(noted(mode(Mode))), Met), sort(Met, Modes),
    chosen(Name, Arity, Trials, Chosen),
    maplist(case, Chosen, Cases),
    atom_string(Name, String),
    Result = _{name: String, arity: Arity, calls: Calls, faults: Faults, modes: Modes, cases: Cases}.

progress(Place) :- seek(progress, 0, bof, _), format(progress, "~w~t~20|~n", [Place]), flush_output(progress).

% The limit on inferences must not strike while a library loads. Turning autoloading off loads
% all that the libraries so far have put off.
preloaded(only, _) :- !.
preloaded(_, Goals) :-
    duplicate_term(Goals, Copy), ignore(solved(Copy)),
    aggregate_all(count, source_file(_), Files),
    (   setting(loaded(Files)) -> true
    ;   catch(set_prolog_flag(autoload, false), _, true), set_prolog_flag(autoload, true),
        aggregate_all(count, source_file(_), Now), assertz(setting(loaded(Now)))
    ).

fault(Trials, Fault) :-
    member(trial(_, Goals, _, _, Faults), Trials),
    member(What, Faults),
    written(Goals, Text),
    format(string(Fault), "~w: ~w", [Text, What]).

% A failed assertion would load the debugger.
:- multifile prolog:assertion_failed/2.
prolog:assertion_failed(_, _).

% It fails for a call that has neither an answer nor a fault.
tried(Place, _-Goals, _) :-
    setting(fatal(Place)),
    !,
    written(Goals, Text), format(report, "lost\t~w~n", [Text]), fail.
tried(Place, Kind-Goals, trial(Kind, Goals, Trips, Answers, Faults)) :-
    progress(Place),
    retractall(tripped),
    % A call may change its arguments in place, for good.
    duplicate_term(Goals, Copy),
    outcome(Kind, Copy, Outcome),
    ( tripped -> Trips = true ; Trips = false ),
    findall(Note, ( member(Note, [fault(_), unmet, mistyped]), retract(noted(Note)) ), Notes),
    findall(Answer, ( recorded(probed_answer, Answer, Record), erase(Record) ), Answers),
    findall(Fault,
            (   member(fault(Fault), Notes)
            ;   error_fault(Kind, Notes, Answers, Outcome, Fault)
            ;   Kind-Answers == sample-[], subject(Goals, Name, Arity), \+ never_succeeds(Name, Arity),
                format(atom(Fault), 'this sample has no answer, and ends with ~q', [Outcome])
            ),
            All),
    sort(All, Faults),
    Answers-Faults \== []-[].

% A wrong argument may be noticed before an unbound one, but not if the others are the sample's.
error_fault(Kind, Notes, Answers, Outcome, Fault) :-
    memberchk(unmet, Notes),
    (   Answers \== []
    ->  Fault = 'succeeds without what it needs'
    ;   Outcome \== instantiation_error,
        ( Kind == opened ; Outcome == finished )
    ->  format(atom(Fault), 'lacks what it needs, but ends with ~W', [Outcome, [max_depth(4)]])
    ).
error_fault(_, Notes, _, finished, 'has an argument of the wrong type, but raises no error') :-
    memberchk(mistyped, Notes).

outcome(Kind, Goals, Outcome) :-
    Run = catch(call_with_time_limit(5, limited(Kind, Goals, Outcome)), Ball,
                ( nonvar(Ball), Ball = error(Formal, _) -> Outcome = Formal ; Outcome = Ball )),
    (   Goals = [_], Kind \== sample, subject(Goals, Name, Arity), record(Name, Arity, pure)
    ->  call(Run)
    ;   setup_call_cleanup(open_streams, Run, close_streams)
    ).

limited(Kind, Goals, Outcome) :-
    term_variables(Goals, Variables),
    ( Kind == sample -> Limit = 5_000_000 ; Limit = 20_000 ),
    call_with_inference_limit(forall(limit(4, run(Goals, Kind)), answered(Variables)), Limit, Result),
    ( Result == inference_limit_exceeded -> Outcome = endless ; Outcome = finished ).

run([Goal], Kind) :- !, checked(Kind, Goal).
run([Goal|Goals], Kind) :- call(Goal), run(Goals, Kind).

% Few answers are analysed, so they are only copied here.
answered(Variables) :-
    copy_term_nat(Variables, Values),
    recordz(probed_answer, Values).

% The cases to analyse are taken from each kind of variant in turn, so that a position which takes
% few members of the pool has them all analysed. Letters and types have been checked already.
chosen(Name, Arity, Trials, Chosen) :-
    (   record(Name, Arity, signature)
    ->  ( setting(quick) -> random_member(Count, [0, 0, 6]) ; Count = 12 )
    ;   ( setting(quick) -> Count = 12 ; Count = 128 )
    ),
    findall(Kind-Trial, ( member(Trial, Trials), Trial = trial(Kind, _, false, [_|_], _) ), Pairs),
    random_permutation(Pairs, Shuffled), keysort(Shuffled, Sorted),
    group_pairs_by_key(Sorted, Groups),
    findall(Turn-Trial, ( member(_-Group, Groups), nth1(Turn, Group, Trial) ), Turns),
    keysort(Turns, InTurn),
    findall(Trial,
            ( limit(Count, member(_-Trial, InTurn)) ; Trial = trial(_, _, true, [_|_], _), member(Trial, Trials) ),
            Chosen).

case(trial(_, Goals, Trips, Found, _),
     _{goal: Text, variables: Width, answers: Answers, trips: Trips}) :-
    written(Goals, Text),
    term_variables(Goals, Variables), length(Variables, Width),
    maplist(answer, Found, Answers).

answer(Values, _{seen: [Sharing, Free, Linear], values: Shown}) :-
    positions(var, Values, Free),
    positions(linear, Values, Linear),
    term_variables(Values, Leaves),
    findall(Group, ( member(Leaf, Leaves), positions(holds(Leaf), Values, Group) ), Groups),
    sort(Groups, Sharing),
    ( is_readable(Values) -> phrase(portable(Values, Term), Tests) ; Tests = [] ),
    written('W', [Term|Tests], Shown).

positions(Test, Terms, Positions) :-
    findall(At, ( nth1(At, Terms, Term), call(Test, Term) ), Positions).

% What text in double quotes stands for depends on a flag, and a handle cannot be read.
portable(Term, New) --> { string(Term) }, !, [string(New)].
portable(Term, New) --> { is_handle(Term) }, !, [blob(New, _)].
portable(Term, New) -->
    { compound(Term), !, compound_name_arguments(Term, Name, Args) },
    foldl(portable, Args, Parts),
    { compound_name_arguments(New, Name, Parts) }.
portable(Term, Term) --> [].

% The text has the goals, and names their variables V0, V1 and so on.
written(Goals, Text) :- written('V', Goals, Text).

written(Prefix, Goals, Text) :-
    term_variables(Goals, Variables),
    foldl(named(Prefix), Variables, Names, 0, _),
    Options = [variable_names(Names), quoted(true), spacing(next_argument), priority(999), ignore_ops(true)],
    findall(Part, ( member(Goal, Goals), format(string(Part), "~W", [Goal, Options]) ), Parts),
    atomic_list_concat(Parts, ', ', Atom), atom_string(Atom, Text).

named(Prefix, Variable, Name = Variable, N, Next) :- atom_concat(Prefix, N, Name), Next is N + 1.

% The samples know two streams, by the aliases `input` and `output`.
open_streams :-
    Text = 'f(X, Y, X). g(_). end.\n',
    (   exists_file('text.txt'), size_file('text.txt', Size), atom_length(Text, Size) -> true
    ;   setup_call_cleanup(open('text.txt', write, File), write(File, Text), close(File))
    ),
    findall(Stream, stream_property(Stream, mode(_)), Kept), nb_setval(kept_streams, Kept),
    open('text.txt', read, In, [alias(input)]), set_input(In),
    open_null_stream(Out), set_stream(Out, alias(output)), set_output(Out).

close_streams :-
    nb_getval(kept_streams, Kept),
    findall(Stream, ( stream_property(Stream, mode(_)), \+ memberchk(Stream, Kept) ), Opened),
    forall(member(Stream, Opened), catch(close(Stream, [force(true)]), _, true)).
