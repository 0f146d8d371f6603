:- module(formats, []).
few(X) :- format("~w and ~w~n", [X]).  % expect: format error
many(X) :- format(atom(_), "~w", [X, X]).  % expect: format warning
none :- format("~w").  % expect: format error
odd(X) :- format("~z", [X]).  % expect: format
fraction :- format("~d", [1.5]).  % expect: format

say(Format, Args) :- format(user_error, Format, Args).
shout(Level, Format, Args) :- write(Level), say(Format, Args).
wrapped(X) :- shout(1, "~w ~w", [X]).  % expect: format warning

:- multifile prolog:message//1.
% sfl: allow(occurs-check)
prolog:message(lost(X)) --> [ 'lost ~w and ~w'-[X] ].  % expect: format warning

fine(X, Xs) :- format("~w~t~20|~*c~~", [X, 3, 0'-]), format("~w", one), format("~w~w", [X|Xs]).
fine(X, Xs) :- format("~w~w", Xs), say("~a", [X]).
