% A hook or a cleanup changes a term while a goal runs that does not seem to touch it.
top :- case, fail.
top.
case :- duplicate_term(count(0), C), put_attr(X, user, C), X = a, probe1(C).
case :- duplicate_term(state(open), S), setup_call_cleanup(true, true, shut(S)), probe2(S).
case :- duplicate_term(state(open), S), once(call_cleanup(member(_, [1, 2]), shut(S))), probe3(S).
case :- duplicate_term(shown(no), S), with_output_to(string(_), print(S)), probe4(S).
attr_unify_hook(C, _) :- setarg(1, C, f(V, V)).
shut(S) :- nb_setarg(1, S, f(_)).
portray(S) :- S = shown(_), nb_setarg(1, S, f(_)).
probe1(_).
probe2(_).
probe3(_).
probe4(_).
