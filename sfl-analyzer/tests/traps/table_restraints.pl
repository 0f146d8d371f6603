% A restraint adds a more general answer, or makes a more general call.
:- set_prolog_flag(max_table_answer_size_action, bounded_rationality).
:- set_prolog_flag(max_table_subgoal_size_action, abstract).
:- table counted/1 as max_answers(2).
:- table (large/1 as answer_abstract(1)) as shared.
:- table deep/1 as subgoal_abstract(1).
counted(X) :- between(1, 10, X).
large(f(f(f(a)))).
deep(X) :- called(X).
top :- forall(counted(X), first(X)), forall(large(Y), second(Y)), deep(f(f(f(a)))).
called(_).
first(_).
second(_).
