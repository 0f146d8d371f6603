% Each goal reaches its call by another way, and the state has lost its functor by then.
:- dynamic todo/1.
top :- case, fail.
top.
case :- assertz(todo(probe1(X, X))), todo(G), call(G).
case :- catch(throw(ball(probe2(_))), ball(G), G).
case :- nb_setval(key, probe3(f(_))), nb_getval(key, G), call(G).
case :- list_to_assoc([a-probe4, b-probe4], A), get_assoc(a, A, G), call(G, _).
case :- msort([probe5(a), probe5(_)], Gs), run(Gs).
case :- msort([probe6(a)], [G]), G =.. L, append(L, [_], M), H =.. M, H.
case :- findall(G, member(G, [(probe7(X), probe7(f(X)))]), [H]), \+ \+ H.
case :- clause(rule(_), Body), call(Body).
case :- duplicate_term(cell(true), C), setarg(1, C, probe9(_)), arg(1, C, G), G.
case :- msort([(word, [b])], [Body]), phrase(Body, _).
case :- msort([spoil], [G]), duplicate_term(cell(a), C), call(G, C), probe10(C).
run([]).
run([G|Gs]) :- G, run(Gs).
:- dynamic rule/1.
rule(X) :- probe8(X).
word --> [a].
spoil(C) :- setarg(1, C, f(V, V)).
probe1(_, _).
probe2(_).
probe3(_).
probe4(_).
probe5(_).
probe6(_, _).
probe7(_).
probe8(_).
probe9(_).
probe10(_).
