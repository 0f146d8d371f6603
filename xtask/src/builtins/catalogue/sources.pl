% Reads libraries as terms. None is loaded, since loading some starts a server or a top level.
:- dynamic library_file/2, term/2, is_iso/0.

%!  add_folder(+Prefix, +Folder) is det.
%   Each module below Folder is a library, named by its path after Prefix.
add_folder(Prefix, Folder) :-
    forall(( directory_member(Folder, File, [recursive(true), extensions([pl])]),
             atom_concat(Folder, /, Above), atom_concat(Above, Relative, File),
             file_name_extension(Path, pl, Relative),
             \+ is_no_library(Path),
             header(File, _, _),
             atom_concat(Prefix, Path, Full), library_name(Full, Name),
             \+ library_file(Name, _)
           ),
           assertz(library_file(Name, File))).

is_no_library(Path) :-
    atomic_list_concat(Parts, /, Path),
    member(Part, Parts),
    (   memberchk(Part, [examples, demo, test, tests, 'Tests', man, doc])
    ;   atom_concat(test_, Rest, Part), \+ memberchk(Rest, [cover, wizard])
    ).

% The folder clp is itself on the search path.
library_name(Path, Name) :- ( atom_concat('clp/', Name, Path) -> true ; Name = Path ).

:- table header/3.
header(File, Module, Exports) :-
    setup_call_cleanup(
        open(File, read, In, [encoding(utf8)]),
        once(( limit(8, next_term(In, user, Term)), subsumes_term((:- module(_, _)), Term) )),
        close(In)),
    Term = (:- module(Module, Exports)).

next_term(In, Module, Term) :-
    repeat,
    % Comments nest, unless the flag is set.
    setup_call_cleanup(
        ( is_iso -> set_prolog_flag(iso, true) ; true ),
        catch(read_term(In, Read, [module(Module), syntax_errors(quiet), quasi_quotations(_)]),
              _, fail),
        set_prolog_flag(iso, false)),
    ( Read == end_of_file -> !, fail ; Term = Read ).

read_library(Library) :-
    library_file(Library, File),
    atom_concat('reading ', Library, Module),
    read_file(Library, Module, File).

read_file(Library, Module, File) :-
    setup_call_cleanup(
        open(File, read, In, [encoding(utf8)]),
        forall(next_term(In, Module, Term), noted(Term, Library, Module, File)),
        close(In)).

% Both branches of a condition count.
noted(Term, _, _, _) :- var(Term), !.
noted((:- include(Spec)), Library, Module, File) :-
    ground(Spec),
    absolute_file_name(Spec, Included,
                       [relative_to(File), file_type(prolog), access(read), file_errors(fail)]),
    !,
    read_file(Library, Module, Included).
noted(Term, Library, Module, _) :-
    assertz(term(Library, Term)),
    forall(declares(Term, Library, op(Priority, Type, Name)),
           catch(op(Priority, Type, Module:Name), _, true)).

declares((:- op(P, T, N)), _, op(P, T, N)).
declares((:- module(_, Exports)), _, Operator) :- member(Operator, Exports).
declares((:- Load), Library, Operator) :-
    loads(Load, Library, Other, _),
    library_file(Other, File), header(File, _, Exports), member(Operator, Exports).

%!  loads(+Directive, +Library, -Other, -Imports) is nondet.
loads(Load, Library, Other, Imports) :-
    compound(Load),
    compound_name_arguments(Load, Name, [Specs|Rest]),
    memberchk(Name, [use_module, reexport, autoload, ensure_loaded]),
    ( Rest = [Imports] -> true ; Imports = except([]) ),
    ( is_list(Specs) -> member(Spec, Specs) ; Spec = Specs ),
    ground(Spec),
    once(( spec_name(Spec, Library, Other), library_file(Other, _) )).

spec_name(library(Path), _, Name) :- !, path_name(Path, Full), library_name(Full, Name).
spec_name(Spec, Library, Name) :-
    path_name(Spec, Path),
    library_file(Library, From),
    absolute_file_name(Path, File,
                       [relative_to(From), extensions([pl]), access(read), file_errors(fail)]),
    library_file(Name, File).

path_name(Folder/File, Name) :- !, path_name(Folder, Above), atomic_list_concat([Above, File], /, Name).
path_name(File, Name) :- atom(File), ( file_name_extension(Name, pl, File) -> true ; Name = File ).

%!  declared(?Library, +Declaration, -Item) is nondet.
declared(Library, Declaration, Item) :-
    Directive =.. [Declaration, Items],
    term(Library, (:- Directive)),
    item(Items, Item).

item(Items, _) :- var(Items), !, fail.
item((A, B), Item) :- !, ( item(A, Item) ; item(B, Item) ).
item(Items, Item) :- is_list(Items), !, member(Each, Items), item(Each, Item).
item(Item, Item).

indicator(_:Item, Key) :- !, indicator(Item, Key).
indicator(Name/Arity, Name/Arity) :- atom(Name), integer(Arity).
indicator(Name//Less, Name/Arity) :- atom(Name), integer(Less), Arity is Less + 2.

%!  rule(?Library, -Key, -Body) is nondet.
rule_of(Library, Name/Arity, Body) :-
    term(Library, Term),
    Term \= (:- _),
    (   Term = (Head --> Body) -> Extra = 2
    ;   ( Term = (Head :- Body) ; Term = (Head => Body) ) -> Extra = 0
    ;   Head = Term, Body = true, Extra = 0
    ),
    ( nonvar(Head), Head = (Plain, _) -> true ; Plain = Head ),
    shape(Plain, Name, Own),
    Arity is Own + Extra.

shape(Term, Term, 0) :- atom(Term).
shape(Term, Name, Arity) :- compound(Term), compound_name_arity(Term, Name, Arity), atom(Name).
