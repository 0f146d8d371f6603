:- module('$continuations', [call_continuation/1, reset/3, shift/1, shift_for_copy/1]).
:- meta_predicate reset(0, ?, -).

% The goal may stop at any shift, and go on whenever its continuation is called.
reset(Goal, Ball, Continuation) :- '$sfl_store'(Ball-Continuation), '$sfl_later'(Goal).
shift(Ball) :- '$sfl_store'(Ball).
shift_for_copy(Ball) :- '$sfl_store'(Ball).
call_continuation(Frames) :- '$sfl_store'(Frames).
