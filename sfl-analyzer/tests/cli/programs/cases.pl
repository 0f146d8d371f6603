%$ sfl analyze cases.pl --entry 'top(++, --, --)'
%$ sfl analyze cases.pl --entry 'top(++, --, --)' --format ciao
% Several ways of being called, no success, and no call at all.
top(Known, Copy, Open) :-
    same(Known, Copy),
    same(Open, _),
    \+ stuck(Known).

same(X, X).

stuck(_) :- fail.

'never called'(_).
