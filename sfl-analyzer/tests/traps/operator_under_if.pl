% A run may lack an operator that an undecided branch changes.
:- if(\+ current_op(_, _, is)).
:- op(200, xfy, -).
:- endif.
chain(a-b-c).
top :- chain(X), ( X = -(a, _) -> right ; left ).
left.
right.
