% Each condition has a clause that surely matches, and still fails.
:- table circular/1.
:- dynamic removed/1.
top :- case, fail.
top.
case :- ( cut_first(X) -> true ; probe1(X) ).
case :- ( cut_in_branch(X) -> true ; probe2(X) ).
case :- ( circular(X) -> true ; probe3(X) ).
case :- retractall(removed(_)), ( removed(X) -> true ; probe4(X) ).
case :- freeze(X, fail), ( binds(X) -> true ; probe5(X) ).
case :- ( second_cut(X) -> true ; probe6(X) ).
case :- ( deep([a, b, c], X) -> true ; probe7(X) ).
cut_first(_) :- yes, !, \+ yes.
cut_first(_).
cut_in_branch(_) :- ( yes, !, fail ; true ).
cut_in_branch(_).
circular(X) :- circular(X).
removed(_).
binds(a).
second_cut(_) :- !, \+ yes, !.
second_cut(_).
deep([_|Xs], X) :- !, deep(Xs, X).
deep(_, _) :- \+ yes.
yes :- atom_length(a, 1).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_).
probe7(_).
