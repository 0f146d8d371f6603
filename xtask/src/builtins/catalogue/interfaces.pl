% What the libraries that were read export, and what they do to their callers.

%!  exports(?Library, -Key, -Home) is nondet.
%   Home is Library-Key where the predicate is defined.
:- table exports/3.
exports(Library, Key, Home) :-
    library_file(Library, File),
    ( header(File, _, Items), member(Item, Items) ; declared(Library, export, Item) ),
    indicator(Item, Key),
    home(Library, Key, Home).
exports(Library, Key, Home) :-
    reexports(Library, Other, Imports),
    exports(Other, Original, Home),
    imported_as(Imports, Original, Key).

home(Library, Key, Other-Key) :-
    \+ defines(Library, Key),
    term(Library, (:- Load)), loads(Load, Library, Other, _), defines(Other, Key),
    !.
home(Library, Key, Library-Key).

reexports(Library, Other, Imports) :-
    term(Library, (:- Load)),
    compound(Load), compound_name_arity(Load, reexport, _),
    loads(Load, Library, Other, Imports).

imported_as(except(Items), Key, As) :-
    !,
    (   renamed(Items, Key, As) -> true
    ;   \+ ( member(Item, Items), indicator(Item, Key) ), As = Key
    ).
imported_as(Items, Key, As) :-
    ( renamed(Items, Key, As) ; member(Item, Items), indicator(Item, Key), As = Key ).

renamed(Items, Name/Arity, New/Arity) :- member(Item as New, Items), indicator(Item, Name/Arity).

:- table operator/2.
operator(Library, op(Priority, Type, Name)) :-
    library_file(Library, File),
    header(File, _, Items),
    member(op(Priority, Type, Names), Items),
    item(Names, Qualified), strip_module(Qualified, _, Name), atom(Name).
operator(Library, Operator) :-
    reexports(Library, Other, Imports),
    operator(Other, Operator),
    ( Imports = except(Items) -> \+ memberchk(Operator, Items) ; memberchk(Operator, Imports) ).

:- dynamic defines/2, mentions/3, meta_head/3.

index_library(Library) :-
    forall(distinct(Key, rule_of(Library, Key, _)), assertz(defines(Library, Key))),
    forall(( declared(Library, meta_predicate, Qualified), strip_module(Qualified, _, Head),
             shape(Head, Name, Arity) ),
           assertz(meta_head(Name/Arity, Library, Head))),
    forall(distinct(Name-Key, ( rule_of(Library, Key, Body), sub_term(Part, Body),
                                shape(Part, Name, _) )),
           assertz(mentions(Name, Library, Key))).

%!  letters(+Home, -Letters) is det.
letters(Library-Name/Arity, Letters) :-
    ( stores(Library, Keys), ord_memberchk(Name/Arity, Keys) -> Plain = w ; Plain = ? ),
    (   meta_head(Name/Arity, Library, Head)
    ->  Head =.. [_|Specs]
    ;   length(Specs, Arity),
        (   may_be_transparent(Library, Name/Arity)
        ->  maplist(=(:), Specs)
        ;   maplist(=(?), Specs)
        )
    ),
    foldl(letter(Library-Name/Arity, Plain), Specs, Letters, 1, _).

% A predicate may be defined in a part that is loaded in a way which is not followed.
may_be_transparent(Library, Key) :-
    (   declared(Library, module_transparent, Item), indicator(Item, Key)
    ;   \+ defines(Library, Key), term(Library, (:- load_files(_, _)))
    ).

letter(Home, Plain, Spec, Letter, At, Next) :-
    Next is At + 1,
    (   meta_letter(Spec, Letter) -> true
    ;   has_goal_option(Home, At) -> Letter = (:)
    ;   Letter = Plain
    ).

meta_letter(Spec, Spec) :- integer(Spec) ; Spec == (:) ; Spec == (^).
meta_letter(Spec, /) :- Spec == (//).

has_goal_option(Library-Key, At) :-
    term(Library, (:- predicate_options(Item, At, Options))),
    indicator(Item, Key),
    member(Option, Options), compound(Option), arg(_, Option, Type),
    ( Type == callable ; Type = callable+_ ; integer(Type), Option \= pass_to(_, _) ).

% The predicates that may reach, within their library, something that keeps a variable.
:- table stores/2.
stores(Library, Keys) :-
    Keepers = [ put_attr, put_attrs, put_atts, freeze, when, dif, b_setval, b_getval, nb_linkval,
                bb_b_put, shift, '$suspend', recorded, engine_next ],
    callers(Keepers, Library, [], Keys).

%!  reads(+Home) is semidet.
%   The predicate may give names that come from outside the program: its library has foreign code, or
%   within that library it may reach a goal that takes input, or that makes terms from text.
%   The parser of a quasi-quotation does not count, since the system's reader calls it.
reads(Library-Name/4) :- declared(Library, quasi_quotation_syntax, Name), !, fail.
reads(Library-_) :-
    term(Library, (:- Load)), sub_term(Part, Load), shape(Part, Name, _),
    memberchk(Name, [use_foreign_library, load_foreign_library]),
    !.
reads(Library-Key) :- readers(Library, Keys), ord_memberchk(Key, Keys).

:- table readers/2.
readers(Library, Keys) :-
    findall(Key, ( rule_of(Library, Key, Body), once(( sub_term(Goal, Body), is_reader(Goal) )) ), Found),
    sort(Found, Direct),
    findall(Name, member(Name/_, Direct), Names),
    callers(Names, Library, Direct, Keys).

is_reader(Goal) :-
    compound(Goal), compound_name_arity(Goal, Name, _),
    memberchk(Name,
              [ read, read_term, read_clause, read_term_from_atom, read_file_to_terms, fast_read,
                term_to_atom, term_string, atom_to_term, fast_term_serialized, thread_get_message,
                get0, get_byte, get_char, get_code, read_string, read_line_to_codes, read_line_to_string,
                read_stream_to_codes, read_file_to_codes, read_file_to_string, phrase_from_file,
                phrase_from_stream, json_read, json_read_dict, load_structure, sgml_parse,
                http_read_data, http_read_header ]).

callers([], _, Keys, Keys).
callers([Name|Names], Library, Seen, Keys) :-
    findall(Key, mentions(Name, Library, Key), Found),
    sort(Found, Sorted),
    ord_union(Seen, Sorted, All, New),
    findall(Caller, member(Caller/_, New), Next, Names),
    callers(Next, Library, All, Keys).

%!  callback(+Library, -Callback) is nondet.
%   A goal that the library qualifies with a variable, or a hook that it declares in `user`.
callback(Library, Name/Arity) :-
    rule_of(Library, _, Body),
    sub_term(Part, Body), compound(Part),
    (   compound_name_arguments(Part, call, [Qualified|Extra]) -> length(Extra, More)
    ;   Qualified = Part, More = 0
    ),
    nonvar(Qualified), Qualified = Module:Goal, var(Module),
    shape(Goal, Name, Own),
    Arity is Own + More, Arity > 0,
    sub_atom(Name, 0, 1, _, First), char_type(First, lower),
    \+ current_predicate(system:Name/Arity).
callback(Library, user:Key) :-
    declared(Library, multifile, Item),
    ( Item = user:Hook ; Item = (user:Name)/Arity, Hook = Name/Arity ),
    indicator(Hook, Key).
callback(Library, Callback) :- reexports(Library, Other, _), callback(Other, Callback).

%!  expands(+Library, -Kind) is nondet.
%   Loading the library adds an expansion of the terms or the goals of other modules.
:- table expands/2.
expands(Library, Kind) :-
    term(Library, Term),
    ( ( Term = (Head :- _) ; Term = (Head => _) ) -> true ; Head = Term ),
    nonvar(Head), Head = Module:Hook,
    ( Module == system ; Module == user ),
    shape(Hook, Name, _),
    memberchk(Name-Kind, [term_expansion-terms, goal_expansion-goals]).
expands(Library, terms) :- term(Library, (:- load_files(_, _))).
expands(Library, Kind) :- reexports(Library, Other, _), expands(Other, Kind).
