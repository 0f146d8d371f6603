% Cross-references the files named on the command line, and prints their number and the seconds taken.
% Starting SWI-Prolog and loading the cross-referencer are not counted.

:- use_module(library(prolog_xref)).
:- initialization(main, main).

main :-
    current_prolog_flag(argv, Files),
    get_time(Start),
    forall(member(File, Files), ignore(catch(xref_source(File, [silent(true)]), _, true))),
    get_time(End),
    aggregate_all(count, xref_current_source(_), Done),
    Seconds is End - Start,
    format("~N~d ~6f~n", [Done, Seconds]),
    halt(0).
