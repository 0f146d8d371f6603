% Each loop looks as if it grounded the whole term, and leaves a variable in it.
top :- case, fail.
top.
size(N) :- atom_length(abc, N).
case :- size(N), functor(T, f, N), up(2, N, T), probe1(T).
case :- size(N), functor(T, f, N), M is N - 1, down(M, T), probe2(T).
case :- size(N), functor(T, f, N), stops_early(N, T), probe3(T).
case :- size(N), functor(T, f, N), skips(N, T), probe4(T).
case :- size(N), functor(T, f, N), last_is_open(1, N, T), probe5(T).
case :- size(N), functor(T, f, N), sometimes(N, T), probe6(T).
case :- size(M), ( size(N), functor(T, f, N), fail ; functor(T, f, M), N = 1 ), down(N, T), probe7(T).
case :- size(N), functor(T, f, N), undone(N, T), probe8(T).
case :- size(N), functor(T, f, N), strict(1, N, T), probe9(T).
up(I, N, _) :- I > N, !.
up(I, N, T) :- arg(I, T, a), J is I + 1, up(J, N, T).
down(0, _) :- !.
down(I, T) :- arg(I, T, a), J is I - 1, down(J, T).
stops_early(1, _) :- !.
stops_early(I, T) :- arg(I, T, a), J is I - 1, stops_early(J, T).
skips(I, _) :- I =< 0, !.
skips(I, T) :- arg(I, T, a), J is I - 2, skips(J, T).
last_is_open(I, N, _) :- I > N, !.
last_is_open(I, N, T) :- arg(I, T, A), ( I < N -> A = a ; true ), J is I + 1, last_is_open(J, N, T).
sometimes(0, _) :- !.
sometimes(I, T) :- ( I > 1 -> arg(I, T, a) ; true ), J is I - 1, sometimes(J, T).
undone(0, _) :- !.
undone(I, T) :- arg(I, T, g(a)), J is I - 1, undone(J, T), setarg(I, T, g(_)).
strict(I, N, _) :- I >= N, !.
strict(I, N, T) :- arg(I, T, a), J is I + 1, strict(J, N, T).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_).
probe7(_).
probe8(_).
probe9(_).
