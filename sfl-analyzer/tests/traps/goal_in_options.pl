% An option holds a goal, and the list is made elsewhere.
top :- options(Options), with_output_to(atom(_), write_term(f(_), Options)).
options([portray(true), portray_goal(show), quoted(true)]).
show(Term, _) :- var(Term).
