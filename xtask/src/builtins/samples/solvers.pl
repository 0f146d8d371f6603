% The constraint solvers. The rules of signatures.pl hold.

:- use_module(library(clpfd)).
_ #= 1 + 2.  _ #= Y + 1, Y = 1.  _ #= _.  _ #\= _.  _ #< _.  _ #> 1.  _ #=< _.  _ #>= _.
#\ _.  _ #\ _.  _ #/\ _.  _ #\/ _.  _ #<==> _ #= 1.  _ #==> _.  _ #<== _.  _ in 1..1.
[_, _] ins 1..2.  [X, Y] ins 1..2, all_different([X, Y]), X = 1.  all_different([_, _]).
  all_distinct([_, _]).
chain([_, _], #=).  circuit([_, _]).  element(_, [_, 1], _).  sum([_, _], #=, _).
scalar_product([1, 2], [_, _], #=, _).  tuples_in([[_, _]], [[1, 2]]).  zcompare(_, 1, 2).
zcompare(_, X, 1), X = 2.  global_cardinality([_, _], [1-_]).  lex_chain([[_], [_]]).
X in 1..2, indomain(X).  X in 1..2, _ #= X + 1, label([X]).  X in 1..2, labeling([min(X)], [X]).
X in 1..2, fd_var(X).  fd_dom(_, _).  fd_inf(_, _).  fd_sup(_, _).  fd_size(_, _).
transpose([[_, a], [b, _]], _).

fd_degree(_, _).  X in 1..2, fd_set(X, _).  X in 1..2, fd_set(X, S), _ in_set S.
global_cardinality([_, _], [1-_], []).  [X, Y] ins 0..3, serialized([X, Y], [1, 1]).
[X, Y] ins 0..3, disjoint2([r(X, 1, Y, 1), r(0, 1, 0, 1)]).
S in 0..2, cumulative([task(S, 1, _, 1, _)]).  S in 0..2, cumulative([task(S, 1, _, 1, _)], [limit(2)]).
automaton([_], [source(a), sink(a)], [arc(a, 1, a)]).
automaton([X], _, [X], [source(a), sink(a)], [arc(a, 1, a, [C + 1])], [C], [0], _).

:- use_module(library(clpb)).
sat(_ + _).  taut(X + ~(X), _).  sat_count(_ + _, _).  sat(X + Y), labeling([X, Y]).
sat(X + Y), random_labeling(1, [X, Y]).  sat(X # Y), weighted_maximum([1, 2], [X, Y], _).

:- use_module(library(clpq)).
{_ = _ + 1}.  {X > 1}, entailed(X > 0).  {X >= 1}, inf(X, _).  {X =< 1}, sup(X, _).
{X >= 1}, inf(X, _, [X], _).  {X =< 1}, sup(X, _, [X], _).  {X >= 1}, minimize(X).  {X =< 1}, maximize(X).
{X >= 1}, bb_inf([X], X, _).  {X >= 1}, bb_inf([X], X, _, _).  {X > 1}, dump([X], [x], _).
{X > 1}, clp_type(X, _).  {X > Y}, ordering([X, Y]).
