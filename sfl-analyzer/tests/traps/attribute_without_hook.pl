% No variable with an attribute is ever bound, yet the attribute shares.
top :- case, fail.
top.
case :- put_attr(X, note, Y), get_attr(X, note, Z), probe1(Y, Z).
case :- put_attr(X, note, Y), fill(X), probe2(Y).
case :- put_attr(Inner, note, a), put_attr(X, note, Inner), term_attvars(X, All), probe3(Inner, All).
fill(X) :- get_attr(X, note, g(_)).
probe1(_, _).
probe2(_).
probe3(_, _).
