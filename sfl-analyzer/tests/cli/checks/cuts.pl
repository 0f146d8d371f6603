:- module(cuts, []).

%!  fee(+Age, -Fee) is det.
fee(Age, 0) :- Age < 6.  % expect: determinism warning
fee(_, 12).

%!  price(+Item, -Price) is det.
price(Item, Price) :- base(Item, Price).
base(free, 0).  % expect: determinism warning
base(_, Price) :- !, Price = 1.

%!  toll(+Age, -Fee) is det.
toll(Age, 0) :- Age < 6, !.
toll(_, 12).

%!  first(+Item, -Price) is det.
first(Item, Price) :- offer(Item, Price), !.
offer(free, 0).
offer(_, Price) :- !, Price = 1.

key(Group/_) :- write(Group).  % expect: determinism warning
key(Key) :- domain_error(key, Key).

newer(either(A, B)) :- ( newer(A) -> true ; newer(B) ).  % expect: determinism warning
newer(Version) :- 9 >= Version.


sort_of(X, Kind) :- integer(X), !, Kind = int.
sort_of(Y, Kind) :- integer(Y), !, Kind = float.  % expect: never-succeeds
