% PlDoc headers against the code.

%!  scale(+Size, -Scaled) is det.  % expect: doc warning
scale(Size, Factor, Scaled) :- Scaled is Size * Factor.

%!  shout(+Word:atom, -Loud:atom) is det.
shout(Word, Loud) :- string_upper(Word, Loud).  % expect: doc warning

%!  pad(+Text, -Padded:atom) is det.
%!  pad(+Text, +With, -Padded:atom) is det.
pad(Text, Padded) :- pad(Text, ' ', Padded).
pad(Text, With, Padded) :- atom_concat(Text, With, Padded).

%!  word(-Code) is semidet.
word(Code) --> [Code].
