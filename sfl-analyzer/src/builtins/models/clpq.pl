:- module(clpq,
    [ {}/1, bb_inf/3, bb_inf/4, bb_inf/5, clp_type/2, dump/3, entailed/1, inf/2, inf/4, maximize/1,
      minimize/1, ordering/1, sup/2, sup/4 ]).

{Constraints} :- '$sfl_need_bound'(Constraints), '$sfl_store'(Constraints).
entailed(_).
clp_type(_, Type) :- '$sfl_ground'(Type).
maximize(Sum) :- '$sfl_store'(Sum).
minimize(Sum) :- '$sfl_store'(Sum).
ordering(Order) :- '$sfl_store'(Order).
dump(Xs, Names, Constraints) :- '$sfl_store'([Xs, Names, Constraints]).
% A bound that is given is an expression, which is constrained to have that value.
inf(Sum, Bound) :- '$sfl_store'(Sum), ( var(Bound) -> '$sfl_ground'(Bound) ; '$sfl_store'(Bound) ).
sup(Sum, Bound) :- inf(Sum, Bound).
inf(Sum, Bound, Xs, Vertex) :- '$sfl_store'(Xs-Vertex), inf(Sum, Bound).
sup(Sum, Bound, Xs, Vertex) :- inf(Sum, Bound, Xs, Vertex).
bb_inf(Xs, Sum, Bound) :- inf(Sum, Bound, Xs, _).
bb_inf(Xs, Sum, Bound, Vertex) :- inf(Sum, Bound, Xs, Vertex).
bb_inf(Xs, Sum, Bound, Vertex, _) :- inf(Sum, Bound, Xs, Vertex).
