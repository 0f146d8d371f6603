% Encodings, command lines and pretty printing.
:- use_module([library(utf8), library(base64), library(base32), library(optparse), library(pprint)]).

top :- ( encodings ; command_line ; printing ), fail.
top.

encodings :-
    phrase(utf8_codes([0x41, 0xe9, 0x20ac, 0x1f600]), Bytes),
    phrase(utf8_codes(_), Bytes),
    member(Text, ['', a, ab, 'some longer text']),
    base64(Text, Wide),
    base64(_, Wide),
    base64url(Text, _),
    base32(Text, Narrow),
    base32(_, Narrow).

command_line :-
    Options = [ [opt(depth), type(integer), default(3), shortflags([d]), longflags([depth]), help('how deep')],
                [opt(quiet), type(boolean), shortflags([q])],
                [opt(start), type(term), longflags([start])] ],
    opt_parse(Options, ['-d', '5', '-q', '--start', 'f(X,X)', file], _, _),
    opt_help(Options, _).

printing :-
    member(Term, [tree(X, [leaf(X), leaf(_), "text"], 1+2*3), [a-[b, c, d], e-f(g, h)|_]]),
    print_term(Term, [right_margin(12)]).
