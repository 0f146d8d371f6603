% A moded argument is unbound in the clauses, and its answers are merged by the table.
:- table best(_, po(shorter/2)), merged(_, lattice(both/3)), lowest(_, min).
top :- case, fail.
top.
case :- best(a, R), probe1(R).
case :- merged(a, R), probe2(R).
case :- lowest(a, R), probe3(R).
best(a, [_, _]).
best(a, [x]).
shorter(A, B) :- length(A, M), length(B, N), M < N.
merged(a, x).
merged(a, y).
both(_, _, f(V, V)).
lowest(a, R) :- probe4(R), member(R, [2, 1]).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
