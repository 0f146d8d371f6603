:- module(solution_sequences,
    [ call_nth/2, distinct/1, distinct/2, group_by/4, limit/2, offset/2, order_by/2, reduced/1,
      reduced/3 ]).
:- meta_predicate
    call_nth(0, ?), distinct(0), distinct(?, 0), group_by(?, ?, 0, -), limit(+, 0), offset(+, 0),
    order_by(+, 0), reduced(0), reduced(?, 0, +).

call_nth(Goal, N) :- call(Goal), '$sfl_integer'(N).
distinct(Goal) :- call(Goal).
distinct(_, Goal) :- call(Goal).
reduced(Goal) :- call(Goal).
reduced(_, Goal, Options) :- '$sfl_linear'(Options), call(Goal).
limit(N, Goal) :- '$sfl_need_ground'(N), call(Goal).
offset(N, Goal) :- '$sfl_need_ground'(N), call(Goal).
order_by(Order, Goal) :- '$sfl_need_bound'(Order), call(Goal).

% Solutions with like keys are unified, so a variable may occur more often than it did.
group_by(Key, Item, Goal, Items) :-
    findall(Key-Item, Goal, All), '$sfl_part'(All-All, Found-Items), nonvar(Items),
    ( Key = Found ; share(Key, Item), '$sfl_havoc'(Key, Found) ).

% A variable of the key that the template has too is left unbound.
share(Key, Item) :- '$sfl_part'(Key, X), var(X), '$sfl_part'(Item, Y), X == Y.
