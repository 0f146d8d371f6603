:- module(apply,
    [ convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7, include/3, maplist/2, maplist/3,
      maplist/4, maplist/5, maplist/6, maplist/7, partition/4, partition/5, scanl/4, scanl/5,
      scanl/6, scanl/7 ]).
:- meta_predicate
    convlist(2, +, -), exclude(1, +, -), include(1, +, -),
    partition(1, +, -, -), partition(2, +, -, -, -),
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    foldl(3, +, +, -), foldl(4, +, +, +, -), foldl(5, +, +, +, +, -), foldl(6, +, +, +, +, +, -),
    scanl(3, +, +, -), scanl(4, +, +, +, -), scanl(5, +, +, +, +, -), scanl(6, +, +, +, +, +, -).

include(G, Xs, In) :- split(Xs, G, In, _).
exclude(G, Xs, Out) :- split(Xs, G, _, Out).
partition(G, Xs, In, Out) :- split(Xs, G, In, Out).

split([], _, [], []).
split([X|Xs], G, In, Out) :-
    (   call(G, X) -> In = [X|In1], Out = Out1
    ;   In = In1, Out = [X|Out1]
    ),
    split(Xs, G, In1, Out1).

partition(G, Xs, Less, Equal, Greater) :- split(Xs, G, Less, Equal, Greater).

split([], _, [], [], []).
split([X|Xs], G, Less, Equal, Greater) :-
    call(G, X, Order),
    '$sfl_ground'(Order),
    (   Less = [X|Rest], split(Xs, G, Rest, Equal, Greater)
    ;   Equal = [X|Rest], split(Xs, G, Less, Rest, Greater)
    ;   Greater = [X|Rest], split(Xs, G, Less, Equal, Rest)
    ).

convlist(G, Xs, Ys) :- convert(Xs, G, Ys).

convert([], _, []).
convert([X|Xs], G, Ys) :- ( call(G, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), convert(Xs, G, Rest).

maplist(G, As) :- map(As, G).
map([], _).
map([A|As], G) :- call(G, A), map(As, G).

maplist(G, As, Bs) :- map(As, Bs, G).
map([], [], _).
map([A|As], [B|Bs], G) :- call(G, A, B), map(As, Bs, G).

maplist(G, As, Bs, Cs) :- map(As, Bs, Cs, G).
map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), map(As, Bs, Cs, G).

maplist(G, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, G).
map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), map(As, Bs, Cs, Ds, G).

maplist(G, As, Bs, Cs, Ds, Es) :- map(As, Bs, Cs, Ds, Es, G).
map([], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], G) :-
    call(G, A, B, C, D, E), map(As, Bs, Cs, Ds, Es, G).

maplist(G, As, Bs, Cs, Ds, Es, Fs) :- map(As, Bs, Cs, Ds, Es, Fs, G).
map([], [], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], G) :-
    call(G, A, B, C, D, E, F), map(As, Bs, Cs, Ds, Es, Fs, G).

foldl(G, As, V0, V) :- fold(As, G, V0, V).
fold([], _, V, V).
fold([A|As], G, V0, V) :- call(G, A, V0, V1), fold(As, G, V1, V).

foldl(G, As, Bs, V0, V) :- fold(As, Bs, G, V0, V).
fold([], [], _, V, V).
fold([A|As], [B|Bs], G, V0, V) :- call(G, A, B, V0, V1), fold(As, Bs, G, V1, V).

foldl(G, As, Bs, Cs, V0, V) :- fold(As, Bs, Cs, G, V0, V).
fold([], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], G, V0, V) :- call(G, A, B, C, V0, V1), fold(As, Bs, Cs, G, V1, V).

foldl(G, As, Bs, Cs, Ds, V0, V) :- fold(As, Bs, Cs, Ds, G, V0, V).
fold([], [], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], G, V0, V) :-
    call(G, A, B, C, D, V0, V1), fold(As, Bs, Cs, Ds, G, V1, V).

scanl(G, As, V0, [V0|Vs]) :- scan(As, G, V0, Vs).
scan([], _, _, []).
scan([A|As], G, V0, [V|Vs]) :- call(G, A, V0, V), scan(As, G, V, Vs).

scanl(G, As, Bs, V0, [V0|Vs]) :- scan(As, Bs, G, V0, Vs).
scan([], [], _, _, []).
scan([A|As], [B|Bs], G, V0, [V|Vs]) :- call(G, A, B, V0, V), scan(As, Bs, G, V, Vs).

scanl(G, As, Bs, Cs, V0, [V0|Vs]) :- scan(As, Bs, Cs, G, V0, Vs).
scan([], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], G, V0, [V|Vs]) :- call(G, A, B, C, V0, V), scan(As, Bs, Cs, G, V, Vs).

scanl(G, As, Bs, Cs, Ds, V0, [V0|Vs]) :- scan(As, Bs, Cs, Ds, G, V0, Vs).
scan([], [], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], [D|Ds], G, V0, [V|Vs]) :-
    call(G, A, B, C, D, V0, V), scan(As, Bs, Cs, Ds, G, V, Vs).
