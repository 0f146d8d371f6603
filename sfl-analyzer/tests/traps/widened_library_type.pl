% A clause of error:has_type/2 widens a type that the library has.
:- multifile error:has_type/2.
error:has_type(boolean, yes).
top :- answer(yes), answers([yes]).
answer(X) :- must_be(boolean, X).
answers(Xs) :- must_be(list(boolean), Xs).
