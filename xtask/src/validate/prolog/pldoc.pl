% Prints each `%!` line of a file that PlDoc does not take for one declaration with known types.

:- use_module(library(pldoc)).
:- use_module(library(pldoc/doc_modes), [process_modes/6]).
:- use_module(library(pldoc/doc_wiki), [indented_lines/3]).
:- initialization(main, main).

main :-
    current_prolog_flag(argv, [File]),
    read_file_to_string(File, Text, [encoding(utf8)]),
    split_string(Text, "\n", "", Lines),
    forall(( member(Line, Lines), string_concat("%!", _, Line), \+ is_declaration(Line) ),
           writeln(Line)).

is_declaration(Line) :-
    string_codes(Line, Codes),
    indented_lines(Codes, ["%"], Indented),
    process_modes(Indented, user, comment:1, [mode(Head is _, _)], _, _),
    forall(( compound(Head), arg(_, Head, Marked), arg(1, Marked, Typed), nonvar(Typed) ),
           ( Typed = _:Type, is_type(Type) )).

is_type((A ; B)) :- !, is_type(A), is_type(B).
is_type(list(Element)) :- !, is_type(Element).
is_type(Type) :- catch(ignore(is_of_type(Type, a)), error(existence_error(_, _), _), fail).
