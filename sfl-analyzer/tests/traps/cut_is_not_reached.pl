% The cut lies in a branch that is not taken, or after answers that were already given.
top :- case, fail.
top.
case :- in_branch(_).
case :- after_answer(X), probe1(X).
case :- ( ( !, fail ; true ) -> true ; probe2(_) ).
case :- \+ ( !, fail ; true ), probe3(_).
case :- ( ( true -> fail ), true ; probe4(_) ).
case :- ( member(X, [a, _]) *-> probe5(X) ; true ).
case :- ( ( true -> fail ; true ) -> true ; probe6(_) ).
in_branch(X) :- ( nonvar(X) -> ! ; true ), fail.
in_branch(X) :- probe7(X).
after_answer(X) :- ( X = f(_) ; !, X = a ).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_).
probe7(_).
