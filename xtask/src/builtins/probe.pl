% Runs variants of each sample, and writes a line of JSON on what happened.
%
%     swipl probe.pl -- SAMPLES VARIANTS SKIPPED REPORT
% Its collector thread may crash between two samples, where no sample is to blame.
:- set_prolog_gc_thread(false).
:- use_module(library(http/json)).
:- ensure_loaded([table, goals, variants, letters]).
:- initialization(main, main).

% A sample's name is written before it runs, so that a new run can go on after a crash.
main([File, Wanted, Skipped, Report]) :-
    atom_number(Wanted, Count),
    atom_number(Skipped, Skip),
    set_prolog_flag(stack_limit, 16_000_000),
    set_prolog_flag(verbose, silent),
    open(Report, append, Out),
    forall(offset(Skip, sample(File, Sample)),
           (   format(Out, "~q\t", [Sample]), flush_output(Out),
               probe(Sample, Count, Result),
               json_write_dict(Out, Result, [width(0)]), nl(Out)
           )),
    close(Out).

sample(File, Sample) :-
    open(File, read, In),
    repeat,
    read_term(In, Term, []),
    (   Term == end_of_file -> !, fail
    ;   Term = (:- Directive) -> call(Directive), fail
    ;   Sample = Term
    ).

probe(Sample, Count, Result) :-
    goals(Sample, Goals),
    last(Goals, Subject),
    functor(Subject, Name, Arity),
    variant_sha1(Sample, Hash),
    string_concat("0x", Hash, Hex), number_string(Seed, Hex),
    set_random(seed(Seed)),
    preloaded(Sample),
    variants(Goals, Count, Variants),
    maplist(tried, Variants, Trials),
    findall(Fault, fault(Trials, Fault), Faults),
    findall(_{goal: Text, variables: Width, answers: Answers, trips: Trips},
            ( member(trial(Text, Width-Trips, Answers, _), Trials), Answers \== [] ), Cases),
    length(Trials, Calls),
    atom_string(Name, String),
    Result = _{name: String, arity: Arity, calls: Calls, faults: Faults, cases: Cases}.

% The limit on inferences must not strike while a library loads. Turning autoloading off loads
% all that the libraries so far have put off.
preloaded(Sample) :-
    \+ \+ ignore(solved(Sample)),
    set_prolog_flag(autoload, false),
    set_prolog_flag(autoload, true).

goals((Goal, Rest), [Goal|Goals]) :- !, goals(Rest, Goals).
goals(Goal, [Goal]).

fault([trial(Text, _, [], _)|_], Fault) :- string_concat(Text, ": this sample fails", Fault).
fault(Trials, Fault) :-
    member(trial(Text, _, _, Faults), Trials),
    member(What, Faults),
    format(string(Fault), "~w: ~w", [Text, What]).

:- dynamic noted/1.

% A failed assertion would load the debugger.
:- multifile prolog:assertion_failed/2.
prolog:assertion_failed(_, _).

% The text has the goals, and names their variables V0, V1 and so on.
tried(Kind-Goals, trial(Text, Width-Trips, Answers, Faults)) :-
    term_variables(Goals, Variables),
    length(Variables, Width),
    written(Goals, Variables, Text),
    retractall(tripped),
    outcome(Goals, Variables, Outcome),
    ( tripped -> Trips = true ; Trips = false ),
    findall(Note, retract(noted(Note)), Notes),
    findall(Answer, member(answer(Answer), Notes), Answers),
    findall(Fault, ( member(fault(Fault), Notes) ; need_fault(Kind, Notes, Outcome, Fault) ), All),
    sort(All, Faults).

% A wrong argument may be noticed before an unbound one, but not if the others are the sample's.
need_fault(Kind, Notes, Outcome, Fault) :-
    memberchk(unmet, Notes),
    (   memberchk(answer(_), Notes)
    ->  Fault = 'succeeds without what it needs'
    ;   Outcome \== instantiation_error,
        ( Kind == opened ; Outcome == finished )
    ->  format(atom(Fault), 'lacks what it needs, but ends with ~W', [Outcome, [max_depth(4)]])
    ).
need_fault(_, Notes, finished, 'has an argument of the wrong type, but raises no error') :-
    memberchk(mistyped, Notes).

outcome(Goals, Variables, Outcome) :-
    setup_call_cleanup(
        open_streams,
        catch(call_with_time_limit(5, limited(Goals, Variables, Outcome)), Ball,
              ( Ball = error(Formal, _) -> Outcome = Formal ; Outcome = Ball )),
        close_streams).

limited(Goals, Variables, Outcome) :-
    call_with_inference_limit(forall(limit(4, run(Goals)), answered(Variables)), 10_000, Result),
    ( Result == inference_limit_exceeded -> Outcome = endless ; Outcome = finished ).

run([Goal]) :-
    functor(Goal, Name, Arity),
    signature(Name, Arity, Effects, Needs, Types),
    \+ predicate_property(Goal, imported_from(clpfd)),
    !,
    Goal =.. [_|Args],
    ( meets(Needs, Args) -> true ; assertz(noted(unmet)) ),
    ( must_raise(Types, Args) -> assertz(noted(mistyped)) ; true ),
    promises(Effects, Args, OfEffects),
    attribute_promises(Effects, Args, OfAttributes),
    type_promises(Types, Args, OfTypes),
    append([OfEffects, OfAttributes, OfTypes], Promises),
    call(Goal),
    forall(( member(Promise-Fault, Promises), \+ Promise ), assertz(noted(fault(Fault)))).
run([Goal|Goals]) :- call(Goal), ( Goals == [] -> true ; run(Goals) ).

answered(Variables) :-
    positions(var, Variables, Free),
    positions(linear, Variables, Linear),
    term_variables(Variables, Leaves),
    findall(Group, ( member(Leaf, Leaves), positions(holds(Leaf), Variables, Group) ), Groups),
    sort(Groups, Sharing),
    copy_term_nat(Variables, Values),
    ( writable(Values) -> format(string(Shown), "~k", [Values]) ; Shown = "_" ),
    assertz(noted(answer(_{seen: [Sharing, Free, Linear], values: Shown}))).

positions(Test, Terms, Positions) :-
    findall(At, ( nth1(At, Terms, Term), call(Test, Term) ), Positions).

written(Goals, Variables, Text) :-
    foldl(named, Variables, Names, 0, _),
    comma_list(Body, Goals),
    format(string(Text), "~W", [Body, [variable_names(Names), quoted(true), spacing(next_argument)]]).

named(Variable, Name = Variable, N, Next) :- atom_concat('V', N, Name), Next is N + 1.

% The samples know two streams, by the aliases `input` and `output`.
open_streams :-
    setup_call_cleanup(open('text.txt', write, File), write(File, 'f(X, Y, X). g(_). end.\n'),
                       close(File)),
    open('text.txt', read, In, [alias(input)]), set_input(In),
    open_null_stream(Out), set_stream(Out, alias(output)), set_output(Out).

close_streams :-
    forall(( member(Alias, [input, output]), is_stream(Alias) ), close(Alias, [force(true)])),
    forall(( stream_property(Stream, file_name(Name)), \+ file_name_extension(_, pl, Name),
             \+ file_name_extension(_, jsonl, Name) ),
           close(Stream, [force(true)])).
