:- module('$mutables',
    [create_mutable/2, get_mutable/2, keysort/1, msort/1, sort/1, update_mutable/2]).

% SICStus Prolog's cells.
create_mutable(Value, Cell) :- '$sfl_rebuilt'(Value, Cell).
get_mutable(Value, Cell) :- nonvar(Cell), '$sfl_part'(Cell, Value).
update_mutable(Value, Cell) :- '$sfl_ground'(N), setarg(N, Cell, Value).

% GNU Prolog sorts a list in place.
sort(Xs) :- '$sfl_need_bound'(Xs), ( true ; '$sfl_part'(Xs, Moved), update_mutable(Moved, Xs) ).
msort(Xs) :- sort(Xs).
keysort(Xs) :- sort(Xs).
