% int/1 is built into Ciao, but here the program adds it.
top :- add(int(s(_))), int(X), see(X).
add(Fact) :- assertz(Fact).
see(_).
