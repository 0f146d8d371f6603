% The goal before a bare {} is given the rest of the list itself.
top :- phrase(a, [x]), phrase(c, [x]), phrase((e, {}), [x]).
a --> b, {}.
b --> [x].
c --> ( d -> {}, {} ; [] ).
d --> [x].
e --> [x].
