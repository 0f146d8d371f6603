% predsort/3 tries each order where its closure gives none.
top :- sorted(_), fail.
top.
sorted(Xs) :- predsort(undecided, [b, a], Xs).
undecided(_, _, _).
