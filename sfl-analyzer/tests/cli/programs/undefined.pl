%$ sfl check undefined.pl
%$ sfl check undefined.pl --format sarif
%$ sfl analyze undefined.pl
:- module(undefined, [greet/0]).

greet :- wellcome(world).

welcome(Whom) :- write(Whom).
