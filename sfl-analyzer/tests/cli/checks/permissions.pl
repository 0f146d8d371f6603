:- dynamic seen/1.
seen(0).
stock(5).
restock :- retractall(stock(_)), assertz(stock(9)).  % expect: permission error
note(X) :- assertz(seen(X)), assertz(fresh(X)).
atom_length(_, 0).  % expect: permission
dynamic lost/1.  % expect: permission
