% The name is mixed with other terms later, and still made from text right before its call.
top :- sub_atom(xreached, 1, _, 0, Name), call(Name, a), memberchk(Name, _).
reached(_).
