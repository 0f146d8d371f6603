% Prints the terms that SWI-Prolog reads from the files on the command line, in the
% format that sfl_analyzer::internals::transcribe describes.

:- module(transcribe, []).
:- use_module(library(operators)).
:- use_module(library(prolog_source)).
:- use_module(library(prolog_xref)).
:- use_module(library(quasi_quotations), []).
:- initialization(main, main).

main(Files) :-
    set_prolog_flag(encoding, utf8),
    maplist(file, Files).

file(File) :-
    format("file\t~w~n", [File]),
    '$set_source_module'(user),
    set_prolog_flag(double_quotes, string),
    setup_call_cleanup(prolog_open_source(File, In), terms(In), prolog_close_source(In)).

terms(In) :-
    style_check(-singleton),
    repeat,
    catch($(next_term(In, Term)), error(syntax_error(What), _), unread(In, What)),
    Term == end_of_file,
    !.

unread(In, What) :-
    line_count(In, Line),
    format("~d\t!~q~n", [Line, What]).

next_term(In, Term) :-
    '$current_source_module'(Module),
    read_term(In, Term, [module(Module), term_position(Start), quasi_quotations(Quoted)]),
    (   Term == end_of_file
    ->  true
    ;   maplist(quasi_quotation, Quoted),
        stream_position_data(line_count, Start, Line),
        print_term(Line, Term),
        follow(Term, In, Start)
    ).

quasi_quotation(quasi_quotation(Syntax, Codes, _, '$quasi_quotation'(Syntax, Text))) :-
    string_codes(Text, Codes).

% The library knows what most directives do to the syntax, but only as it reads one itself.
follow(Term, In, _) :-
    subsumes_term((:- encoding(_)), Term),
    !,
    Term = (:- encoding(Encoding)),
    set_stream(In, encoding(Encoding)).
follow(Term, _, _) :-
    subsumes_term((:- set_prolog_flag(double_quotes, _)), Term),
    !,
    Term = (:- Set),
    call(Set).
follow(Term, In, _) :-
    subsumes_term((:- reexport(_)), Term),
    Term = (:- reexport(Spec)),
    stream_property(In, file_name(File)),
    xref_public_list(Spec, File, [exports(Exports), silent(true)]),
    !,
    '$current_source_module'(Module),
    forall(member(op(Priority, Type, Name), Exports), push_op(Priority, Type, Module:Name)).
follow(Term, In, Start) :-
    subsumes_term((:- _), Term),
    !,
    set_stream_position(In, Start),
    ignore(catch(prolog_read_source_term(In, _, _, []), _, true)).
follow(_, _, _).

print_term(Line, Term) :-
    format("~d\t", [Line]),
    \+ \+ node(Term, count(0)),
    nl.

node(Term, Count) :-
    var(Term),
    !,
    (   get_attr(Term, transcribe, Number)
    ->  true
    ;   arg(1, Count, Number),
        Next is Number + 1,
        setarg(1, Count, Next),
        put_attr(Term, transcribe, Number)
    ),
    format("v~d ", [Number]).
node(Term, Count) :-
    compound(Term),
    !,
    parts(Term, Name, Args),
    length(Args, Arity),
    format("c~d:", [Arity]),
    text(Name),
    nodes(Args, Count).
node(Term, _) :-
    (   number(Term)
    ->  format("n~w ", [Term])
    ;   string(Term)
    ->  write(s), text(Term)
    ;   write(a), text(Term)
    ).

nodes([], _).
nodes([Term|Terms], Count) :-
    node(Term, Count),
    nodes(Terms, Count).

parts(Dict, 'C\'dict\'', [Tag|Args]) :-
    is_dict(Dict),
    !,
    dict_pairs(Dict, Tag, Pairs),
    values_and_keys(Pairs, Args).
parts(Term, Name, Args) :-
    compound_name_arguments(Term, Name, Args).

values_and_keys([], []).
values_and_keys([Key-Value|Pairs], [Value, Key|Args]) :-
    values_and_keys(Pairs, Args).

text(Text) :-
    format(codes(Codes), "~w", [Text]),
    maplist(code, Codes),
    write(' ').

code(Code) :-
    (   between(0'!, 0'~, Code),
        Code =\= 0'\\
    ->  put_code(Code)
    ;   format("\\~d;", [Code])
    ).
