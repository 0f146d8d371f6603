% Splits two texts into tokens, and joins one again.
:- use_module(prolog/tokenize).

top :-
    tokenize('Tea for two,\nand 3 (or 4) cakes.', Tokens, [cased(true), spaces(false)]), untokenize(Tokens, _),
    tokenize("Tea: 2 cups, \"strong\", at 4.5", Packed, [pack(true), to(strings)]), print(Packed).
