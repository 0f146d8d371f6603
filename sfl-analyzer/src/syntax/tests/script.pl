#!/usr/bin/env swipl
:- op(700, xfx, likes).
%! greet(+Who) is det.
greet(Who), Who likes tea => format("hi ~w~n", [Who]). % the last word
digits([D|Ds]) --> [D], { D >= 0'0, \+ D > 0'9 }, /* more? */ !, digits(Ds).
area(Shape, A) :- ( Shape = square(S) -> A is S ** 2 ; A is -(1) - -1 * (2 + 3) ).
one.% touching
two./* touching */three.
end_of_file.
This is not read.
