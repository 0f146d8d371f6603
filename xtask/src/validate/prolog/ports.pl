% Watches the calls, exits and failures of predicates, and counts their answers.
%
% This runs inside the observed program, so it binds nothing and wakes no goal. Its state is in
% flags and a trie, which backtracking leaves alone.
:- module(sfl_ports, [start_ports/3, wrap/3, is_probing/0]).
:- set_module(base(system)).

:- use_module(library(error), [is_of_type/2]).
:- use_module(library(lists), [nth0/3]).
:- use_module(library(prolog_wrap), [wrap_predicate/4]).
:- use_module(library(rlimit), [rlimit/3]).
:- use_module(library(unix), [fork/1, wait/2, kill/2]).
:- use_module(pattern).

:- meta_predicate start_ports(+, +, 0).
:- dynamic records/2, deadline/2, probing/0, types/2.

%!  start_ports(+Stream, +Deadline, :Stop) is det.
%
%   Events go to Stream. Stop is called at the first port after Deadline inferences.
start_ports(Stream, Deadline, Stop) :-
    trie_new(Seen),
    assertz(records(Seen, Stream)),
    assertz(deadline(Deadline, Stop)),
    set_flag(sfl_quiet, false).

%!  is_probing is semidet.
%
%   This process is a copy that looks for a second answer, and must report nothing else.
is_probing :- probing.

%!  wrap(+Predicate, +Index, +Questions) is det.
%
%   A wrapper leaves the clauses as they are, so cuts, tables, `=>` and the database work as before.
%   The call's pattern is ground, so nothing that the callee does to its arguments can alter it.
wrap(Module:Name/Arity, Index, Questions) :-
    (   memberchk(ask(Module:Name/Arity, Backtracks, Types), Questions) -> true
    ;   Backtracks = false, Types = []
    ),
    findall(Tests, ( between(1, Arity, At), findall(Test, test(Types, At, Test), Tests) ), Each),
    assertz(types(Index, Each)),
    functor(Head, Name, Arity),
    Head =.. [_|Arguments],
    wrap_predicate(Module:Head, sfl_observer, Wrapped,
                   (   sfl_ports:called(Arguments, Index, Call)
                   ->  (   prolog_current_choice(Before),
                           Wrapped,
                           prolog_current_choice(After),
                           sfl_ports:exited(Arguments, Call),
                           (   Before == After -> ! ; sfl_ports:left_choice(Backtracks, Call) )
                       ;   sfl_ports:exhausted(Call)
                       )
                   ;   Wrapped
                   )).

% A text that is no term is a type that nothing has.
test(Types, At, Number-Type) :-
    nth0(Number, Types, Text-Arguments),
    ( Arguments == all -> true ; memberchk(At, Arguments) ),
    catch(term_to_atom(Type, Text), _, fail).

% Fails while nothing is to be recorded. The last two arguments of Call are changed in place: its
% answers so far, and whether a probe is backtracking into it.
called(Arguments, Index, call(Index, Port, Answers, Probed)) :-
    in_time,
    get_flag(sfl_quiet, false),
    Answers = 0,
    Probed = false,
    port(Arguments, Index, Port),
    record(call, [Index, Port]).

exited(Arguments, Call) :-
    in_time,
    Call = call(Index, Port, Answers, Probed),
    (   Probed == true -> record(repeated, [Index, Port]), end_probe
    ;   probing -> true
    ;   port(Arguments, Index, Exit),
        record(exit, [Index, Port, Exit]),
        ( Answers == 0 -> nb_setarg(3, Call, 1) ; record(repeated, [Index, Port]) )
    ).

exhausted(call(Index, Port, Answers, Probed)) :-
    in_time,
    (   Probed == true -> end_probe
    ;   Answers == 0, \+ probing -> record(failed, [Index, Port])
    ),
    fail.

% The caller may cut the choice point, so a copy of the process backtracks into it at once. That
% costs much, so it is done for ever fewer of the calls that look alike.
left_choice(Backtracks, Call) :-
    Call = call(Index, Port, _, _),
    records(Seen, _),
    (   Backtracks == true,
        \+ probing,
        \+ trie_lookup(Seen, repeated-[Index, Port], _),
        ( trie_lookup(Seen, choices(Index, Port), Earlier) -> Count is Earlier + 1 ; Count = 1 ),
        trie_update(Seen, choices(Index, Port), Count),
        memberchk(Count, [1, 2, 3, 10, 100, 1000]),
        % A program with threads cannot be copied.
        catch(fork(Child), _, fail)
    ->  ( Child == child -> start_probe, nb_setarg(4, Call, true), fail ; wait(Child, _) )
    ;   true
    ).

start_probe :-
    assertz(probing),
    set_flag(sfl_quiet, true),
    rlimit(cpu, _, 1),
    statistics(inferences, Now),
    retract(deadline(Deadline, _)),
    !,
    Soon is min(Deadline, Now + 20_000),
    assertz(deadline(Soon, end_probe)).

end_probe :-
    current_prolog_flag(pid, Self),
    kill(Self, kill).

% The library that tests types may itself be watched.
port(Arguments, Index, [Pattern, Types]) :-
    pattern(Arguments, Pattern),
    types(Index, Each),
    set_flag(sfl_quiet, true),
    passed_each(Arguments, Each, Types),
    set_flag(sfl_quiet, false).

passed_each([], [], []).
passed_each([Term|Terms], [Tests|Each], [Numbers|Types]) :-
    passed(Tests, Term, Numbers),
    passed_each(Terms, Each, Types).

passed([], _, []).
passed([Number-Type|Tests], Term, Numbers) :-
    ( \+ \+ has(Type, Term) -> Numbers = [Number|More] ; Numbers = More ),
    passed(Tests, Term, More).

has((Left ; Right), Term) :- !, ( has(Left, Term) ; has(Right, Term) ).
has(Type, Term) :- catch(is_of_type(Type, Term), error(existence_error(type, _), _), fail).

record(Event, Record) :-
    records(Seen, Stream),
    (   trie_insert(Seen, Event-Record, true)
    ->  format(Stream, '{"~a":~w}~n', [Event, Record])
    ;   true
    ).

% The program may catch the limit's exception, and what it does then is no part of its meaning.
in_time :-
    statistics(inferences, Now),
    deadline(Deadline, Stop),
    ( Now < Deadline -> true ; call(Stop) ).
