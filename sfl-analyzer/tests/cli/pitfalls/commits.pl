% A result that is unified before the cut, and a loop without one.
grade(Mark, pass) :- Mark >= 40, !.  % expect: steadfast warning
grade(_, resit).
must_resit(Mark) :- grade(Mark, resit).

size(Items, large) :- Items > 9, !.
size(_, small).
is_large(Items) :- size(Items, large).
label(Items, Label) :- size(Items, Label).

echo(In) :- repeat, read(In, Term), print(Term), fail.  % expect: loop warning
echo_all(In) :- repeat, read(In, Term), ( Term == end_of_file -> ! ; print(Term), fail ).
stop_at(end_of_file) :- throw(done).
echo_until(In) :- repeat, read(In, Term), stop_at(Term), fail.
