:- module('$dicts',
    [ ('.')/3, b_set_dict/3, del_dict/4, dict_create/3, dict_pairs/3, get_dict/3, get_dict/5,
      get_dict_ex/3, is_dict/2, nb_link_dict/3, nb_set_dict/3, put_dict/3, put_dict/4,
      select_dict/3 ]).

is_dict(Dict, Tag) :- nonvar(Dict), '$sfl_part'(Dict, Tag).
get_dict(Key, Dict, Value) :- is_dict(Dict, Value), '$sfl_atomic'(Key).
get_dict_ex(Key, Dict, Value) :- get_dict(Key, Dict, Value).
% The manual and the implementation give the last two arguments in opposite orders.
get_dict(Key, Old, Was, A, B) :-
    get_dict(Key, Old, Was), ( changed(Old, A, B) ; changed(Old, B, A) ).
del_dict(Key, Old, Value, New) :- '$sfl_atomic'(Key), is_dict(Old, Value), changed(Old, [], New).
select_dict(Wanted, Dict, Rest) :-
    nonvar(Wanted), ( is_dict(Dict, Wanted) ; is_list(Dict), is_dict(Dict-_, Wanted) ),
    changed(Dict, [], Rest).

put_dict(Added, Old, New) :- nonvar(Added), changed(Added-Old, [], New).
put_dict(Key, Old, Value, New) :- ground(Key), changed(Old, Value, New).

% The tag may be a new variable.
changed(Old, Added, New) :- nonvar(Old), '$sfl_part'(Old-_, Kept), '$sfl_rebuilt'(Kept-Added, New).

dict_create(Dict, Tag, Pairs) :- nonvar(Pairs), '$sfl_rebuilt'(Tag-Pairs, Dict).
dict_create(Dict, _, Given) :- is_dict(Given), Dict = Given.
dict_pairs(Dict, Tag, Pairs) :- is_dict(Dict), '$sfl_rebuilt'(Dict, Tag-Pairs), is_list(Pairs).
% A list of options is read as a dict with a new tag.
dict_pairs(List, _, Pairs) :- is_list(List), '$sfl_part'(List, Pairs), is_list(Pairs).
dict_pairs(Dict, Tag, Pairs) :- var(Dict), dict_create(Dict, Tag, Pairs).

b_set_dict(_, Dict, Value) :- '$sfl_ground'(N), setarg(N, Dict, Value).
nb_set_dict(_, Dict, Value) :- '$sfl_ground'(N), nb_setarg(N, Dict, Value).
nb_link_dict(_, Dict, Value) :- '$sfl_ground'(N), nb_linkarg(N, Dict, Value).

'.'(Dict, Function, Value) :- nonvar(Dict), applied(Function, Dict, Value).

applied(Key, Dict, Value) :- var(Key), !, get_dict(Key, Dict, Value).
applied(Key, Dict, Value) :- atomic(Key), !, get_dict(Key, Dict, Value).
applied(get(Path), Dict, Value) :- !, '$sfl_ground'(Path), is_dict(Dict, Value).
applied(get(Path, Default), Dict, Value) :- !, ( applied(get(Path), Dict, Value) ; Value = Default ).
applied(put(Added), Dict, New) :- !, put_dict(Added, Dict, New).
applied(put(Path, Value), Dict, New) :- !, '$sfl_ground'(Path), changed(Dict, Value, New).
applied(Method, Dict, Value) :- '$sfl_ground'(Tag), call(Tag:Method, Dict, Value).
