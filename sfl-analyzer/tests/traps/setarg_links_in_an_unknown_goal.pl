% The link that setarg/3 leaves behind is made by a goal that is not known.
top :- case, fail.
top.
case :-
    T = g(a, X),
    ( true ; true ),
    ( var(X) -> atom_concat(li, nk, Name), call(Name, T, X), fail ; true ).
link(T, X) :- setarg(1, T, X).
