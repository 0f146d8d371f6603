% Catchers that nothing throws.
ratio(A, B, R) :- catch(R is A / B, evaluation_error(_), R = 0).  % expect: catch warning
give_up(Why) :- throw(abandoned(Why)).
slip(R) :- catch(give_up(late), abandonned(R), true).  % expect: catch
arity(R) :- catch(give_up(late), abandoned(R, _), true).  % expect: catch

wrapped(A, B, R) :- catch(R is A / B, error(evaluation_error(_), _), R = 0).
bare(X) :- throw(type_error(colour, X)).
thrown(X) :- catch(bare(X), type_error(_, _), true).
unknown(Goal) :- catch(Goal, type_error(_, _), true).
signalled(X) :- catch(atom_length(X, _), interrupt, true).
