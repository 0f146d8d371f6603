% What GNU Prolog's examples need of GNU Prolog.
:- module(sfl_gnu_shim, [argument_value/2, g_assign/2, g_read/2]).

% The observer calls the entry itself, once its wrappers are in place.
:- multifile user:term_expansion/2.
user:term_expansion((:- initialization(q)), []).

:- dynamic stored/2.

argument_value(_, _) :- fail.

g_assign(Key, Value) :-
    retractall(stored(Key, _)),
    assertz(stored(Key, Value)).

g_read(Key, Value) :-
    (   stored(Key, Stored) -> Value = Stored
    ;   compound(Key), functor(Key, Name, _), stored(Name, Array) -> initial(Array, Value)
    ;   Value = 0
    ).

initial(g_array_auto(_, Inner), Value) :- !, initial(Inner, Value).
initial(Value, Value).
