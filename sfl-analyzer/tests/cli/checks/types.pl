:- module(types, [go/0]).
go.

grade(Mark) :- Mark is 'A'.  % expect: type error
size([], 0).
size([_|T], N) :- N is 1 + size(T).  % expect: type error
same(X) :- Y = red, X =:= Y.  % expect: type error
word --> "hi".
parse :- Text = "hi", phrase(word, Text).  % expect: type error
field(Y) :- Point = _{x: 1}, Y = Point.y.  % expect: type error
count(N) :- between(N - 1, 9, _).  % expect: type error
step(N) :- N is N + 1.  % expect: never-succeeds

%!  twice(+N:integer, -D:integer) is det.
twice(N, D) :- D is 2 * N.
wage(W) :- twice(eight, W).  % expect: type warning

down(0).
down(N) :- N > 0, down(N - 1).  % expect: type warning
colour(red).
colour(green).
paint :- colour("red").  % expect: type warning

fine(X, Y) :- ( X > 0 -> E = X + pi ; E = none ), ( E == none -> Y = 0 ; Y is E ).
code(X) :- X is "a" + [0'b] + max(1, e).
probe(X) :- catch(X is foo, error(type_error(_, _), _), fail).
codes :- phrase(word, `hi`), Point = _{x: 1}, _ = Point.x.
