:- module(clpfd,
    [ op(760, yfx, #<==>), op(750, xfy, #==>), op(750, yfx, #<==), op(740, yfx, #\/),
      op(730, yfx, #\), op(720, yfx, #/\), op(710, fy, #\), op(700, xfx, #>), op(700, xfx, #<),
      op(700, xfx, #>=), op(700, xfx, #=<), op(700, xfx, #=), op(700, xfx, #\=), op(700, xfx, in),
      op(700, xfx, ins), op(700, xfx, in_set), op(450, xfx, ..),
      (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (#\)/1, (#\)/2, (#/\)/2, (#\/)/2,
      (#<==>)/2, (#==>)/2, (#<==)/2, (in)/2, (ins)/2, (in_set)/2, all_different/1, all_distinct/1,
      automaton/3, automaton/8, chain/2, circuit/1, cumulative/1, cumulative/2, disjoint2/1,
      domain/3, element/3, fd_degree/2, fd_dom/2, fd_inf/2, fd_set/2, fd_size/2, fd_sup/2, fd_var/1,
      global_cardinality/2, global_cardinality/3, indomain/1, label/1, labeling/2, lex_chain/1,
      scalar_product/4, serialized/2, sum/3, transpose/2, tuples_in/2, zcompare/3 ]).

% Propagation may bind or alias any constrained variable, so each goes into the store.
X #= Y :- var(X), ground(Y), !, '$sfl_integer'(X).
X #= Y :- var(Y), ground(X), !, '$sfl_integer'(Y).
X #= Y :- '$sfl_store'(X-Y).
X #\= Y :- '$sfl_store'(X-Y).
X #< Y :- '$sfl_store'(X-Y).
X #> Y :- '$sfl_store'(X-Y).
X #=< Y :- '$sfl_store'(X-Y).
X #>= Y :- '$sfl_store'(X-Y).

#\ P :- '$sfl_store'(P).
P #\ Q :- '$sfl_store'(P-Q).
P #/\ Q :- '$sfl_store'(P-Q).
P #\/ Q :- '$sfl_store'(P-Q).
P #<==> Q :- '$sfl_store'(P-Q).
P #==> Q :- '$sfl_store'(P-Q).
P #<== Q :- '$sfl_store'(P-Q).

X in Range :- '$sfl_need_ground'(Range), '$sfl_store'(X).
Xs ins Range :- '$sfl_need_bound'(Xs), '$sfl_need_ground'(Range), '$sfl_store'(Xs).
X in_set Set :- '$sfl_store'(X-Set).
domain(Xs, Low, High) :- '$sfl_need_ground'(Low-High), '$sfl_store'(Xs).

all_different(Xs) :- '$sfl_need_bound'(Xs), '$sfl_store'(Xs).
all_distinct(Xs) :- '$sfl_need_bound'(Xs), '$sfl_store'(Xs).
automaton(A, B, C) :- '$sfl_store'([A, B, C]).
automaton(A, B, C, D, E, F, G, H) :- '$sfl_store'([A, B, C, D, E, F, G, H]).
chain(Xs, Relation) :- '$sfl_store'(Xs-Relation).
circuit(Xs) :- '$sfl_store'(Xs).
cumulative(Tasks) :- '$sfl_store'(Tasks).
cumulative(Tasks, Options) :- '$sfl_store'(Tasks-Options).
disjoint2(Boxes) :- '$sfl_store'(Boxes).
element(N, Xs, X) :- '$sfl_store'([N, X|Xs]).
global_cardinality(Xs, Counts) :- '$sfl_store'(Xs-Counts).
global_cardinality(Xs, Counts, Options) :- '$sfl_store'(Xs-Counts-Options).
lex_chain(Rows) :- '$sfl_store'(Rows).
scalar_product(Factors, Xs, Relation, Y) :- '$sfl_store'([Factors, Xs, Relation, Y]).
serialized(Starts, Lengths) :- '$sfl_store'(Starts-Lengths).
sum(Xs, Relation, Y) :- '$sfl_store'([Xs, Relation, Y]).
tuples_in(Tuples, Rows) :- '$sfl_store'(Tuples-Rows).
zcompare(Order, X, Y) :- ground(X-Y), !, '$sfl_ground'(Order).
zcompare(Order, X, Y) :- '$sfl_store'([Order, X, Y]).

indomain(X) :- '$sfl_integer'(X).
label(Xs) :- '$sfl_need_bound'(Xs), '$sfl_integers'(Xs).
labeling(Options, Xs) :- '$sfl_need_bound'(Options), label(Xs), '$sfl_linear'(Options).

fd_var(X) :- var(X).
fd_degree(_, N) :- '$sfl_ground'(N).
fd_dom(_, Range) :- '$sfl_ground'(Range).
fd_inf(_, N) :- '$sfl_ground'(N).
fd_set(_, Set) :- '$sfl_ground'(Set).
fd_size(_, N) :- '$sfl_ground'(N).
fd_sup(_, N) :- '$sfl_ground'(N).

transpose(Rows, Columns) :- '$sfl_linear'(Rows), '$sfl_rebuilt'(Rows, Columns).
