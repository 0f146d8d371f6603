% These cuts do not cut the clause, so the next one is tried.
top :- case, fail.
top.
case :- local(_).
case :- X = !, in_variable(X).
local(_) :- call(!), fail.
local(_) :- \+ \+ !, fail.
local(_) :- ( ! -> fail ; true ).
local(_) :- ( ! *-> fail ; true ).
local(_) :- findall(_, !, _), forall(!, !), once(!), ignore(!), catch(!, _, true), fail.
local(_) :- phrase(!, [], _), fail.
local(X) :- probe1(X).
in_variable(Cut) :- ( Cut, fail ; probe2(_) ).
in_variable(X) :- probe3(X).
probe1(_).
probe2(_).
probe3(_).
