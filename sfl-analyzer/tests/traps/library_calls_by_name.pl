% argv_options/3 calls its caller's opt_type/3.
:- use_module(library(main)).
top :- argv_options(['-v'], _, _).
opt_type(v, verbose, boolean).
