% A partial list unifies with more than one text.
top :- ( word([0'a|_]) ; inner(f([_, _])) ; branch([0'a, _]) ), fail.
top.
word(`ab`).
word(`ac`).
inner(f(`ab`)).
inner(f(`cd`)).
branch(X) :- ( X = `ab` ; X = `ac` ).
