% Prints the lines of a catalogue, in no order. Each starts with `export`, `library` or `options`.
%
%     swipl catalogue.pl -- installed
%     swipl catalogue.pl -- later [PREFIX=]FOLDER...
%     swipl catalogue.pl -- scryer FOLDER
:- use_module(library(filesex)).
:- ensure_loaded([sources, interfaces, options]).
:- initialization(main, main).
:- dynamic autoloaded/2.

main([System|Folders]) :-
    set_stream(user_output, encoding(utf8)),
    gather(System, Folders),
    forall(library_file(Library, _), ( read_library(Library), index_library(Library) )),
    forall(library_file(Library, File), print_library(Library, File)),
    forall(( System == installed, built_in(Key, Letters) ), print_export(builtins, Key, a, Letters)),
    ( System == installed -> print_options ; true ).

gather(installed, []) :-
    absolute_file_name(swi(library), Folder, [file_type(directory)]),
    add_folder('', Folder),
    directory_file_path(Folder, 'INDEX.pl', Index),
    read_file_to_terms(Index, Entries, []),
    forall(member(index(Name, Arity, _, Library), Entries), assertz(autoloaded(Library, Name/Arity))).
gather(later, Folders) :-
    forall(member(Given, Folders),
           (   ( atomic_list_concat([Prefix, Folder], =, Given) -> true ; Prefix = '', Folder = Given ),
               add_folder(Prefix, Folder)
           )),
    % What is installed directly in the library's folder is indexed.
    forall(( library_file(Library, File), \+ sub_atom(File, _, _, _, '/clp/'),
             ( \+ sub_atom(Library, _, _, _, /) ; atom_concat('builtins/', _, Library) ) ),
           assertz(autoloaded(Library, _))).
gather(scryer, [Folder]) :-
    assertz(is_iso),
    op(700, fx, user:non_counted_backtracking),
    add_folder('', Folder),
    assertz(autoloaded(builtins, _)).

built_in(Name/Arity, Letters) :-
    set_prolog_flag(access_level, system),
    current_predicate(system:Name/Arity),
    functor(Head, Name, Arity),
    predicate_property(system:Head, built_in),
    predicate_property(system:Head, implementation_module(Module)),
    ( Module == system ; sub_atom(Module, 0, _, _, $) ),
    (   predicate_property(system:Head, meta_predicate(Spec)) -> Spec =.. [_|Specs]
    ;   ( predicate_property(system:Head, transparent) -> Each = (:) ; Each = ? ),
        length(Specs, Arity), maplist(=(Each), Specs)
    ),
    foldl(letter(builtins-Name/Arity, ?), Specs, Letters, 1, _).

print_library(Library, File) :-
    header(File, Module, _),
    ( atom_concat('builtins/', _, Library) -> Shown = builtins ; Shown = Library ),
    words(Operator, ( operator(Library, op(P, T, N)), format(atom(Operator), "~w ~w ~w", [P, T, N]) ),
          Operators),
    words(Word, ( callback(Library, Callback), callback_word(Callback, Word) ), Callbacks),
    words(Kind, expands(Library, Kind), Kinds),
    format("library\t~w\t~w\t~w\t~w\t~w~n", [Shown, Module, Operators, Callbacks, Kinds]),
    forall(distinct(Key, exports(Library, Key, Home)),
           (   letters(Home, Letters),
               ( autoloaded(Library, Key) -> Loading = a ; Loading = i ),
               ( reads(Home) -> atom_concat(Loading, r, Marks) ; Marks = Loading ),
               print_export(Shown, Key, Marks, Letters)
           )).

callback_word(user:Name/Arity, Word) :- !, format(atom(Word), "user:~w/~w", [Name, Arity]).
callback_word(Name/Arity, Word) :-
    \+ sub_atom(Name, _, _, _, ' '), format(atom(Word), "~w/~w", [Name, Arity]).

words(Word, Goal, Text) :- findall(Word, Goal, All), sort(All, Words), atomic_list_concat(Words, ' ', Text).

print_export(Library, Name/Arity, Marks, Letters) :-
    atomic_list_concat(Letters, Text),
    format("export\t~w\t~w\t~w\t~w\t~w~n", [Name, Arity, Library, Marks, Text]).
