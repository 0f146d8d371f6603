:- module(time, [alarm/3, alarm/4, alarm_at/3, alarm_at/4, call_with_time_limit/2]).
:- meta_predicate
    alarm(+, 0, -), alarm(+, 0, -, +), alarm_at(+, 0, -), alarm_at(+, 0, -, +),
    call_with_time_limit(+, 0).

call_with_time_limit(Seconds, Goal) :- '$sfl_need_ground'(Seconds), call(Goal).

alarm(_, Goal, Id) :- ( call(Goal), fail ; '$sfl_ground'(Id) ).
alarm(Time, Goal, Id, _) :- alarm(Time, Goal, Id).
alarm_at(Time, Goal, Id) :- alarm(Time, Goal, Id).
alarm_at(Time, Goal, Id, _) :- alarm(Time, Goal, Id).
