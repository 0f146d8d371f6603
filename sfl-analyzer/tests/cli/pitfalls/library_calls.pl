% Terms that a library's predicate has no use for.
:- dynamic seen/1.

third(Name) :- nth0([ash, elm, oak], 2, Name).  % expect: type warning
is_digit_of(Number) :- atom_length(Number, Size), memberchk([1, 2], Size).  % expect: type
doubled(Text, Doubled) :- atom_length(Text, Size), maplist(succ, Size, Doubled).  % expect: type
age(Age) :- list_to_assoc([ada-36], Ages), get_assoc(Ages, ada, Age).  % expect: type
half(Items, Half) :- length(Items, _), Half is Items / 2.  % expect: type
forget :- retractall(seen/1).  % expect: type

digits --> "1", digits.
digits --> "0".
from_chars(Atom) :- atom_chars(Atom, Chars), phrase(digits, Chars).  % expect: type
from_string(Atom) :- atom_string(Atom, String), phrase(digits, String).  % expect: type
from_codes(Atom) :- atom_codes(Atom, Codes), phrase(digits, Codes).
