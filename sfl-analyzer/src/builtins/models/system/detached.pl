:- module('$detached',
    [ at_halt/1, engine_create/3, engine_create/4, (initialization)/1, (initialization)/2,
      on_signal/3, prolog_listen/2, prolog_listen/3, thread_at_exit/1, thread_create/2,
      thread_create/3, (thread_initialization)/1, thread_signal/2 ]).
:- meta_predicate
    at_halt(0), engine_create(?, 0, -), engine_create(?, 0, -, +), initialization(0),
    initialization(0, +), on_signal(+, ?, :), prolog_listen(+, :), prolog_listen(+, :, +),
    thread_at_exit(0), thread_create(0, ?), thread_create(0, ?, +), thread_initialization(0),
    thread_signal(+, 0).

% A copy of the goal runs, so neither the time nor the bindings matter here.
detached(Goal) :- ( call(Goal), fail ; true ).

at_halt(Goal) :- detached(Goal).
initialization(Goal, _) :- ( call(Goal) ; true ).
initialization(Goal) :- initialization(Goal, _).
thread_initialization(Goal) :- initialization(Goal, _).
thread_at_exit(Goal) :- detached(Goal).
thread_signal(Thread, Goal) :- '$sfl_need_bound'(Thread), detached(Goal).
thread_create(Goal, Id) :- detached(Goal), '$sfl_ground'(Id).
thread_create(Goal, Id, _) :- thread_create(Goal, Id).
engine_create(_, Goal, Id) :- thread_create(Goal, Id).
engine_create(_, Goal, Id, _) :- thread_create(Goal, Id).

on_signal(Signal, Old, New) :-
    strip_module(New, _, Name),
    (   atom(Name), Name \== default, Name \== ignore, Name \== throw, Name \== debug,
        '$sfl_ground'(Number), call(New, Number), fail
    ;   '$sfl_ground'([Signal, Old, Name])
    ).

prolog_listen(Channel, Closure, _) :- prolog_listen(Channel, Closure).
prolog_listen(Channel, Closure) :- ( '$sfl_any'(A-B-C), event(Channel, Closure, A, B, C), fail ; true ).

event(abort, Closure, _, _, _) :- !, call(Closure).
event(this_thread_exit, Closure, _, _, _) :- !, call(Closure).
event(break, Closure, A, B, C) :- !, call(Closure, A, B, C).
event(Channel, Closure, A, _, _) :- atom(Channel), !, call(Closure, A).
event(_, Closure, A, B, _) :- call(Closure, A, B).
