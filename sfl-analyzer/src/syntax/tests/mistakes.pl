missing_comma(a b).
kept(1).
unclosed(a, [b, c).
kept(2).
too_many(a)).
no_operand(X) :- X is 1 + .
trailing_comma :- a, .
no_full_stop(a)
kept(3).
runs_into_a_rule :- a
:- dynamic b/1.
spaced (a).
Variable(a).
clash(X) :- X = a = b.
apostrophe :- write('it's').
kept('4').
unclosed_quote :- write("abc).
kept("5").
escape('C:\users'). % one comment
escape('C:\projects').
tail([a|b, c]).
dict(_{a: 1, a: 2}).
constraint(X) :- X #= 1 2 + .
:- pred assertion(X) : list(X => int.
été(é é).
kept(6).
