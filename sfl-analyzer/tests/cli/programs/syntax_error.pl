%$ sfl analyze syntax_error.pl
%$ sfl check syntax_error.pl --format json
before(1).
broken(é, X) :- X = [a b].
after(2).
