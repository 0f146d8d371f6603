:- module(undefined, [demo/0]).
:- dynamic declared/1.
:- meta_predicate twice(0).

demo :- mising(1). % expect: undefined warning
demo :- maplist(absent, [1]). % expect: undefined
demo :- twice(nowhere). % expect: undefined
demo :- declared(_), setup_call_cleanup(true, true, true), time(true).
demo :- prolog_listen(this_thread_exit, farewell).

farewell.

twice(Goal) :- call(Goal), call(Goal).
unreached :- neither. % expect: undefined
