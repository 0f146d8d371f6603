:- module(intercept,
    [ intercept/3, intercept/4, intercept_all/4, nb_intercept_all/4, send_signal/1,
      send_silent_signal/1 ]).
:- meta_predicate
    intercept(0, ?, 0), intercept(0, ?, 1, ?), intercept_all(?, 0, ?, -),
    nb_intercept_all(?, 0, ?, -).

% A copy of the handler meets the signal in the store. Its argument is not copied.
intercept(Goal, Ball, Handler) :- handler(Ball, Handler, Copy), '$sfl_later'(Copy), call(Goal).
intercept(Goal, Ball, Handler, Argument) :-
    handler(Ball, Handler, Copy), '$sfl_later'(call(Copy, Argument)), call(Goal).

handler(Ball, Handler, Copy) :- copy_term(Ball-Handler, Signal-Copy), '$sfl_store'(Signal).

intercept_all(_, Goal, _, Items) :- call(Goal), '$sfl_store'(Items), '$sfl_any'(Items).
nb_intercept_all(Item, Goal, Ball, Items) :- intercept_all(Item, Goal, Ball, Items).

send_signal(Signal) :- '$sfl_need_bound'(Signal), '$sfl_store'(Signal).
send_silent_signal(Signal) :- send_signal(Signal).
