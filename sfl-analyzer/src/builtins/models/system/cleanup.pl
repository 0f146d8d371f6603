:- module('$cleanup',
    [call_cleanup/2, call_cleanup/3, setup_call_catcher_cleanup/4, setup_call_cleanup/3, undo/1]).
:- meta_predicate
    call_cleanup(0, 0), call_cleanup(0, ?, 0), setup_call_catcher_cleanup(0, 0, ?, 0),
    setup_call_cleanup(0, 0, 0), undo(0).

setup_call_cleanup(Setup, Goal, Cleanup) :- call(Setup), pending(Cleanup), call(Goal).
call_cleanup(Goal, Cleanup) :- pending(Cleanup), call(Goal).

setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    call(Setup), '$sfl_store'(Catcher), pending(Cleanup), call(Goal).
call_cleanup(Goal, Catcher, Cleanup) :- '$sfl_store'(Catcher), pending(Cleanup), call(Goal).

undo(Goal) :- ( call(Goal), fail ; true ).

% A cleanup may run at any later cut. If it is ground, the time makes no difference.
pending(Cleanup) :- ground(Cleanup), !, ( call(Cleanup), fail ; true ).
pending(Cleanup) :- '$sfl_later'(Cleanup).
