:- module(prolog_statistics, [call_time/2, profile/1, profile/2, time/1]).
:- meta_predicate call_time(0, -), profile(0), profile(0, +), time(0).

time(Goal) :- call(Goal).
call_time(Goal, Used) :- call(Goal), '$sfl_ground'(Used).
profile(Goal) :- call(Goal).
profile(Goal, _) :- call(Goal).
