:- module(modes, [demo/0]).

demo :-
    either(1, _),
    either(_, 1),
    either(_, _),
    whole(f(_)), % expect: mode
    fresh(1), % expect: mode
    classic(_, _), % expect: mode
    classic(1, _),
    phrase(digit(_), [1]),
    forgets(_),
    tail(_, _).

%!  either(+A, -B) is det. % expect: mode note
%!  either(-A, +B) is det.
either(1, 1).

%!  whole(++Term) is det.
whole(_).

%!  fresh(--Out) is det.
fresh(1).

:- mode(classic(+, -)).
classic(1, 2).

%!  digit(+Digit)// is semidet. % expect: mode note
digit(1) --> [1].

%!  forgets(-Out) is det. % expect: mode
forgets(_).

%!  tail(-List, -Tail) is det.
tail([a|Tail], Tail).
