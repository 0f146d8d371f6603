% What is proved of the number of answers. The test reads the lines `% Name/Arity is Determinism`.
top :- inputs(N, M, L), case(N, M, L), fail.
top.

inputs(N, M, L) :-
    between(0, 3, K),
    N is K * K * K - 3 * K,
    M is K - 3 * (K mod 2),
    findall(I, between(1, K, I), L).

case(_, _, L) :- joined(L, [a], _).
case(_, _, L) :- split(_, _, L).
case(N, _, _) :- sign(N, _).
case(N, _, _) :- far(N).
case(N, M, _) :- larger(N, M, _).
case(N, M, _) :- earlier(N, M, _).
case(N, M, _) :- same(N, M, _).
case(N, _, _) :- parity(N, _).
case(N, _, _) :- N >= 0, down(N).
case(N, M, _) :- nested(N, M, _).
case(N, M, _) :- branches(N, M, _).
case(_, _, L) :- first(L, _).
case(_, _, L) :- soft(L, _).
case(_, _, L) :- rules(L, _).
case(_, _, L) :- doubled(L, _).
case(_, _, L) :- collected(L, _).
case(_, _, L) :- sorted(L, _).
case(N, _, _) :- guarded(N, _).
case(N, _, _) :- ( X = N ; true ), filled(X).
case(N, _, _) :- reachable(N).
case(_, _, _) :- colour(_).
case(_, _, _) :- impossible(a).

% joined/3 is det
joined([], Ys, Ys).
joined([X|Xs], Ys, [X|Zs]) :- joined(Xs, Ys, Zs).

% split/3 is multi
split([], Ys, Ys).
split([X|Xs], Ys, [X|Zs]) :- split(Xs, Ys, Zs).

% sign/2 is semidet
sign(0, zero).
sign(N, plus) :- N > 0.
sign(N, minus) :- 0 > N.

% far/1 is semidet
far(N) :- N < -2.
far(N) :- N >= 5.

% larger/3 is det
larger(X, Y, X) :- X >= Y, !.
larger(_, Y, Y).

% earlier/3 is det
earlier(X, Y, X) :- X @< Y.
earlier(X, Y, Y) :- Y @=< X.

% same/3 is det
same(X, X, yes).
same(X, Y, no) :- X \== Y.

% parity/2 is semidet
parity(N, even) :- 0 is N mod 2.
parity(N, odd) :- 1 is N mod 2.

% down/1 is det
down(0).
down(N) :- N \= 0, M is N - 1, down(M).

% nested/3 is det
nested(N, M, R) :- ( N < M, !, R = less ; N > M, !, R = more ).
nested(_, _, equal).

% branches/3 is det
branches(N, M, R) :- K is N * M, ( K == 0, R = zero ; \+ K = 0, R = other ).

% first/2 is semidet
first(L, X) :- once(member(X, L)).

% soft/2 is multi
soft(L, X) :- ( member(X, L) *-> true ; X = none ).

% rules/2 is det
rules([], R) => R = empty.
rules([_], R) => R = single.
rules([_|_], R) => R = long.

% doubled/2 is det
doubled(Xs, Ys) :- maplist(double, Xs, Ys).
double(X, Y) :- Y is 2 * X.

% collected/2 is det
collected(L, N) :- findall(X, member(X, L), Xs), length(Xs, N).

% sorted/2 is semidet
sorted(L, Set) :- setof(X, Y^(member(Y, L), X is -Y), Set).

% guarded/2 is det
guarded(N, R) :- catch(R is 1 // N, _, R = none).

% filled/1 is det
filled(X) :- var(X), X = default.
filled(X) :- nonvar(X).

% reachable/1 is semidet
:- table reachable/1.
reachable(0).
reachable(N) :- N > 0, M is N - 1, reachable(M).
reachable(N) :- N > 1, M is N - 2, reachable(M).

% colour/1 is multi
colour(red).
colour(green).

% impossible/1 is failure
impossible(b).
