% Asks s(CASP) about a small program with negation.
:- use_module(prolog/scasp).

bird(X) :- penguin(X).
bird(robin).
penguin(pingu).
flies(X) :- bird(X), not grounded(X).
grounded(X) :- penguin(X).
on :- not off.
off :- not on.

top :- forall(scasp(flies(_), []), true), forall(scasp(not flies(_), []), true), forall(scasp(on, []), true).
