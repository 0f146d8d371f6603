:- module(yall,
    [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
      (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9 ]).
:- meta_predicate
    >>(?, 0), >>(?, :, ?), >>(?, :, ?, ?), >>(?, :, ?, ?, ?), >>(?, :, ?, ?, ?, ?),
    >>(?, :, ?, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?, ?), >>(?, :, ?, ?, ?, ?, ?, ?, ?),
    /(?, 0), /(?, 1, ?), /(?, 2, ?, ?), /(?, 3, ?, ?, ?), /(?, 4, ?, ?, ?, ?),
    /(?, 5, ?, ?, ?, ?, ?), /(?, 6, ?, ?, ?, ?, ?, ?), /(?, 7, ?, ?, ?, ?, ?, ?, ?).

>>(Head, Body) :- lambda(Head, Body, []).
>>(Head, Body, A) :- lambda(Head, Body, [A]).
>>(Head, Body, A, B) :- lambda(Head, Body, [A, B]).
>>(Head, Body, A, B, C) :- lambda(Head, Body, [A, B, C]).
>>(Head, Body, A, B, C, D) :- lambda(Head, Body, [A, B, C, D]).
>>(Head, Body, A, B, C, D, E) :- lambda(Head, Body, [A, B, C, D, E]).
>>(Head, Body, A, B, C, D, E, F) :- lambda(Head, Body, [A, B, C, D, E, F]).
>>(Head, Body, A, B, C, D, E, F, G) :- lambda(Head, Body, [A, B, C, D, E, F, G]).

/(Free, Body) :- lambda(Free/[], Body, []).
/(Free, Body, A) :- lambda(Free/[], Body, [A]).
/(Free, Body, A, B) :- lambda(Free/[], Body, [A, B]).
/(Free, Body, A, B, C) :- lambda(Free/[], Body, [A, B, C]).
/(Free, Body, A, B, C, D) :- lambda(Free/[], Body, [A, B, C, D]).
/(Free, Body, A, B, C, D, E) :- lambda(Free/[], Body, [A, B, C, D, E]).
/(Free, Body, A, B, C, D, E, F) :- lambda(Free/[], Body, [A, B, C, D, E, F]).
/(Free, Body, A, B, C, D, E, F, G) :- lambda(Free/[], Body, [A, B, C, D, E, F, G]).

% The lengths of the parameters and the arguments say which predicate the body calls.
'$sfl_counts_elements'.

% Each call has its own copy of the variables that are not named before the slash.
lambda(Head, Body, Args) :-
    '$sfl_need_bound'(Head),
    copy_term(Head-Body, Copy-Goal),
    (   Head = Free/_, Copy = Free/Params
    ;   ( Copy = [] ; Copy = [_|_] ), Params = Copy
    ),
    bind(Params, Args, Goal).

bind([], Args, Goal) :- extended(Args, Goal).
bind([X|Params], [X|Args], Goal) :- bind(Params, Args, Goal).

extended([], Goal) :- call(Goal).
extended([A], Goal) :- call(Goal, A).
extended([A, B], Goal) :- call(Goal, A, B).
extended([A, B, C], Goal) :- call(Goal, A, B, C).
extended([A, B, C, D], Goal) :- call(Goal, A, B, C, D).
extended([A, B, C, D, E], Goal) :- call(Goal, A, B, C, D, E).
extended([A, B, C, D, E, F], Goal) :- call(Goal, A, B, C, D, E, F).
extended([A, B, C, D, E, F, G], Goal) :- call(Goal, A, B, C, D, E, F, G).
