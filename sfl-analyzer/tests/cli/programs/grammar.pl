%$ sfl analyze grammar.pl --entry 'phrase(bits(_), [1, 0])' --points
:- module(grammar, [bits//1]).

bits([Bit|Bits]) --> [Bit], bits(Bits).
bits([]) --> [].
