% Runs programs, and records what happens in them.
%
% Each term job(Output, Mode, Program, Prelude, Entry, Limits) on standard input runs in a forked
% process, so that it has `user`, the flags and the tables to itself and may crash. The job writes
% a line of JSON to Output for each event as it happens, so that a limit loses nothing.
:- module(sfl_observer, []).
:- set_module(base(system)).
:- set_prolog_gc_thread(false).

:- use_module(library(http/json), [json_write/3]).
:- use_module(library(rlimit), [rlimit/3]).
:- use_module(library(time), [alarm/3]).
:- use_module(library(unix), [fork/1, wait/2, kill/2]).
:- use_module(places).
:- use_module(ports).

% Loaded once for all jobs. None of these changes how a program is compiled.
:- use_module([library(aggregate), library(apply), library(assoc), library(dif), library(error),
               library(lists), library(ordsets), library(pairs), library(when)]).

:- initialization(main, main).

:- dynamic output/1.

main :-
    % Reads the autoloader's index, once for all jobs.
    ignore(predicate_property(user:gensym(_, _), autoload(_))),
    set_stream(user_input, encoding(utf8)),
    prompt(_, ''),
    repeat,
    read(Job),
    (   Job == end_of_file
    ->  !
    ;   in_child(Job),
        format("~ndone~n"),
        flush_output,
        fail
    ).

in_child(Job) :-
    fork(Child),
    (   Child == child
    ->  ( catch(run(Job), Error, print_message(error, Error)) -> true ; true ),
        finish(broken)
    ;   wait(Child, _)
    ).

run(job(Output, Mode, Program, Prelude, Entry, limits(Inferences, Seconds))) :-
    open(Output, write, Stream, [encoding(utf8), buffer(line)]),
    assertz(output(Stream)),
    confine(Seconds),
    prepare(Mode),
    attach_pack(Program),
    load_files(user:Prelude, []),
    load_files(user:Program, []),
    term_string(Goal, Entry, [module(user)]),
    statistics(inferences, Now),
    event(started),
    watch(Mode, Now + Inferences),
    catch(call_with_inference_limit(solve(Mode, Goal), Inferences, Result), Ball, true),
    outcome(Ball, Result, Outcome),
    forall(last_goal(Place), event(json([last_goal=Place]))),
    finish(Outcome).

% A program that lies in a pack finds the pack's sources as libraries.
attach_pack(Program) :-
    file_directory_name(Program, Folder),
    atom_concat(Folder, '/prolog', Sources),
    ( exists_directory(Sources) -> asserta(user:file_search_path(library, Sources)) ; true ).

% The kernel's limit also ends a loop inside a built-in, and the alarm ends a wait.
confine(Seconds) :-
    rlimit(core, _, 0),
    on_signal(xcpu, _, default),
    rlimit(cpu, _, Seconds),
    Wait is 30 * Seconds,
    alarm(Wait, finish(limit), _),
    set_prolog_flag(stack_limit, 256_000_000),
    % Moving unifications into the head would hide them from `places`.
    set_prolog_flag(optimise_unify, false),
    open_null_stream(Null),
    set_stream(Null, alias(user_output)),
    set_output(Null),
    open_string("", Empty),
    set_stream(Empty, alias(user_input)),
    set_input(Empty),
    assertz((user:message_hook(Message, Kind, _) :- sfl_observer:quiet(Kind, Message))).

quiet(warning, _).
quiet(error, _) :- is_probing, !.
quiet(error, Message) :- format(string(Text), '~W', [Message, [quoted(true), max_depth(8)]]),
    event(json([error=Text])).

prepare(knots) :- !, note_unifications.
prepare(outcome) :- !, note_goals.
prepare(patterns(_, _)) :-
    assertz((user:goal_expansion(Goal, Safe) :-
                sfl_observer:safe_form(Goal, Safe),
                prolog_load_context(module, Module), module_property(Module, class(user)))).

% SWI-Prolog 9.0 may leave new variables of an inlined comparison uninitialised.
safe_form(A \== B, sfl_observer:differ(A, B)).
% In debug mode, an exception from outside undoes the setup's bindings before the cleanup runs.
safe_form(setup_call_cleanup(Setup, Goal, Cleanup), (once(Setup), call_cleanup(Goal, Cleanup))).

differ(A, B) :- A \== B.

watch(outcome, _).
watch(knots, _) :- watch_knots(event).
watch(patterns(Files, Questions), Limit) :-
    Deadline is Limit,
    output(Stream),
    start_ports(Stream, Deadline, finish(limit)),
    findall(Predicate, in_scope(Files, Predicate), Repeated),
    sort(Repeated, Predicates),
    findall(Index-Predicate, nth0(Index, Predicates, Predicate), Numbered),
    forall(member(_-Predicate, Numbered), announce(Predicate)),
    forall(member(Index-Predicate, Numbered), wrap(Predicate, Index, Questions)),
    % Otherwise a last call in SWI-Prolog 9.0 may pass one new variable as two.
    set_prolog_flag(debug, true).

% The search for a program's faults takes its first answer; all else backtracks into it.
solve(outcome, Goal) :- !, ( user:Goal -> true ; throw(sfl_failed) ).
solve(_, Goal) :- forall(user:Goal, true).

outcome(Ball, Result, Outcome) :-
    (   Result == inference_limit_exceeded -> Outcome = limit
    ;   var(Ball) -> Outcome = done
    ;   Ball == sfl_failed -> Outcome = failed
    ;   subsumes_term(error(instantiation_error, _), Ball) -> Outcome = instantiation_error
    ;   Outcome = exception
    ).

% Halting would run the program's hooks, and takes longer than most jobs.
finish(Outcome) :-
    ( is_probing -> true ; event(json([outcome=Outcome])) ),
    current_prolog_flag(pid, Self),
    kill(Self, kill).

event(Json) :-
    output(Stream),
    with_output_to(string(Line), json_write(current_output, Json, [width(0)])),
    format(Stream, '~s~n', [Line]).

%!  in_scope(+Files, -Predicate) is nondet.
%
%   Predicate is defined by one of Files, or by a file that it includes.
in_scope(Files, Module:Name/Arity) :-
    member(File, Files),
    (   source_file(Module:Head, File)
    ;   ( source_file_property(File, module(Module)) -> true ; Module = user ),
        current_predicate(_, Module:Head),
        predicate_property(Module:Head, dynamic),
        \+ predicate_property(Module:Head, thread_local)
    ),
    \+ predicate_property(Module:Head, imported_from(_)),
    \+ predicate_property(Module:Head, multifile),
    \+ predicate_property(Module:Head, system),
    functor(Head, Name, Arity),
    \+ made_by_compiler(Name),
    \+ renames_import(Module:Head).

% An import with `as` becomes a clause that passes its arguments on.
renames_import(Module:Head) :-
    predicate_property(Module:Head, number_of_clauses(1)),
    clause(Module:Head, _:Original),
    Head =.. [_|Arguments],
    compound(Original),
    Original =.. [_|Passed],
    Passed == Arguments.

made_by_compiler(Name) :- sub_atom(Name, 0, _, _, '$').
made_by_compiler(Name) :- sub_atom(Name, 0, _, _, '__aux').
made_by_compiler(Name) :- sub_atom(Name, _, _, 0, ' tabled').

announce(Module:Name/Arity) :-
    functor(Head, Name, Arity),
    ( predicate_property(Module:Head, dynamic) -> Dynamic = true ; Dynamic = false ),
    maplist(atom_string, [Module, Name], [ModuleText, NameText]),
    event(json([predicate=json([module=ModuleText, name=NameText, arity=Arity,
                                (dynamic)= @(Dynamic)])])).
