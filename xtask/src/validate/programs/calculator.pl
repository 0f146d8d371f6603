% Parses a sum, compiles it for a stack machine, and runs that.
top :-
    atom_codes('2*(x+14)-y*3', Codes),
    phrase(tokens(Tokens), Codes),
    phrase(sum(Tree), Tokens),
    compile(Tree, Code, []),
    execute(Code, [x=5, y=2], [], Value),
    depth(Tree, Depth),
    Value > Depth.

tokens([Token|Tokens]) --> token(Token), !, tokens(Tokens).
tokens([]) --> [].

token(Token) --> digit(First), !, digits(Rest), { number_token([First|Rest], Token) }.
token(Token) --> [Code], { symbol_token(Code, Token) }.

digits([Digit|Digits]) --> digit(Digit), !, digits(Digits).
digits([]) --> [].

digit(Code) --> [Code], { code_type(Code, digit) }.

number_token(Codes, Token) :- number_codes(Number, Codes), Token = number(Number).

symbol_token(Code, Token) :-
    char_code(Char, Code),
    ( Code >= 0'a -> Token = name(Char) ; Token = Char ).

sum(Tree) --> product(Left), more(Left, Tree).
more(Left, Tree) --> [Sign], { memberchk(Sign, [+, -]) }, !, product(Right), more(node(Sign, Left, Right), Tree).
more(Tree, Tree) --> [].
product(Tree) --> factor(Left), ( [*] -> product(Right), { Tree = node(*, Left, Right) } ; { Tree = Left } ).
factor(Tree) --> ['('], !, sum(Tree), [')'].
factor(Leaf) --> [Leaf].

compile(number(Number), [push(Number)|Code], Code).
compile(name(Name), [load(Name)|Code], Code).
compile(node(Sign, Left, Right), Code, Rest) :-
    compile(Left, Code, Middle),
    compile(Right, Middle, [apply(Sign)|Rest]).

execute([], _, [Value], Value).
execute([Instruction|Code], Names, Stack, Value) :-
    step(Instruction, Names, Stack, Next),
    execute(Code, Names, Next, Value).

step(push(Number), _, Stack, [Number|Stack]).
step(load(Name), Names, Stack, [Value|Stack]) :- memberchk(Name=Value, Names).
step(apply(Sign), _, [Right, Left|Stack], [Value|Stack]) :-
    Expression =.. [Sign, Left, Right],
    Value is Expression.

depth(node(_, Left, Right), Depth) :-
    !,
    depth(Left, LeftDepth),
    depth(Right, RightDepth),
    Depth is 1 + max(LeftDepth, RightDepth).
depth(_, 0).
