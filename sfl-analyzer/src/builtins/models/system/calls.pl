:- module('$calls',
    [ (@)/2, '$notrace'/1, apply/2, call_dcg/3, call_det/2, call_residue_vars/2,
      call_with_depth_limit/3, call_with_inference_limit/3, findnsols/4, findnsols/5, if/3,
      not_exists/1, notrace/1, on_exception/3, raise_exception/1, sig_atomic/1, snapshot/1,
      tabled_call/1, thread_idle/2, thread_update/2, thread_wait/2, tnot/1, transaction/1,
      transaction/2, transaction/3, with_mutex/2, with_tty_raw/1 ]).
:- meta_predicate
    @(0, +), '$notrace'(0), apply(:, +), call_dcg(//, ?, ?), call_det(0, -),
    call_residue_vars(0, -), call_with_depth_limit(0, +, -), call_with_inference_limit(0, +, -),
    findnsols(+, ?, 0, -), findnsols(+, ?, 0, -, ?), if(0, 0, 0), not_exists(0), notrace(0),
    on_exception(?, 0, 0), sig_atomic(0), snapshot(0), tabled_call(0), thread_idle(0, +),
    thread_update(0, +), thread_wait(0, +), tnot(0), transaction(0), transaction(0, +),
    transaction(0, 0, +), with_mutex(+, 0), with_tty_raw(0).

'$notrace'(Goal) :- call(Goal).
notrace(Goal) :- call(Goal).
sig_atomic(Goal) :- call(Goal).
snapshot(Goal) :- call(Goal).
tabled_call(Goal) :- call(Goal).
thread_idle(Goal, _) :- call(Goal).
thread_update(Goal, _) :- call(Goal).
thread_wait(Goal, _) :- call(Goal).
transaction(Goal) :- call(Goal).
transaction(Goal, _) :- call(Goal).
transaction(Goal, Check, _) :- call(Goal), call(Check).
with_mutex(Mutex, Goal) :- '$sfl_need_bound'(Mutex), call(Goal).
with_tty_raw(Goal) :- call(Goal).

call_dcg(Body, S0, S) :- phrase(Body, S0, S).
call_det(Goal, Flag) :- call(Goal), '$sfl_ground'(Flag).
call_residue_vars(Goal, Variables) :- call(Goal), '$sfl_store'(Variables).

% Passing the limit undoes the goal, and succeeds.
call_with_depth_limit(Goal, Limit, Result) :-
    '$sfl_need_bound'(Limit), ( call(Goal) ; true ), '$sfl_ground'(Result).
call_with_inference_limit(Goal, Limit, Result) :- call_with_depth_limit(Goal, Limit, Result).

findnsols(N, Item, Goal, Items) :- findnsols(N, Item, Goal, Items, []).
findnsols(N, Item, Goal, Items, Tail) :- '$sfl_need_bound'(N), findall(Item, Goal, Items, Tail).

not_exists(Goal) :- ( call(Goal), fail ; true ).
tnot(Goal) :- not_exists(Goal).

if(Test, Then, Else) :- ( call(Test), call(Then) ; call(Else) ).
on_exception(Ball, Goal, Handler) :- catch(Goal, Ball, Handler).
raise_exception(Ball) :- throw(Ball).

% The module says where the goal's own goals run.
@(Goal, Module) :- ( call(Goal) ; strip_module(Goal, _, Plain), call(Module:Plain) ).

% The =../2 tells the flow of names that the goal has another arity than the closure.
apply(Closure, Args) :-
    strip_module(Closure, Module, Plain), '$sfl_rebuilt'(Plain-Args, Goal),
    Goal =.. _, call(Module:Goal).
