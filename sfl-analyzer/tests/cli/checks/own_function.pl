:- arithmetic_function(half/1).
half(X, Y) :- Y is X / 2.
middle(Sum) :- Expression = half(Sum), value(Expression).
value(Expression) :- _ is Expression.
