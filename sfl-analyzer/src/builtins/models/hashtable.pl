:- module(hashtable, [ht_del/3, ht_put/3, ht_put/5, ht_put_new/3, ht_update/4]).

ht_del(Table, Key, Value) :- changed(Table, Key-Value).
ht_put(Table, Key, Value) :- changed(Table, Key-Value).
ht_put(Table, Key, Value, IfNew, Old) :- changed(Table, [Key, Value, IfNew, Old]).
ht_put_new(Table, Key, Value) :- changed(Table, Key-Value).
ht_update(Table, Key, Old, New) :- changed(Table, [Key, Old, New]).

changed(Table, Entry) :-
    '$sfl_ground'(N), '$sfl_havoc'(Table-Entry, Contents), ( true ; setarg(N, Table, Contents) ).
