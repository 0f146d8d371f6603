:- module('$files', [absolute_file_name/3, read_file_to_codes/3]).

% The path and the options may come in either order.
absolute_file_name(Name, Path, Options) :-
    '$sfl_linear'(Name-Options), ( var(Path) -> '$sfl_atom'(Path) ; '$sfl_linear'(Path) ).

read_file_to_codes(File, Codes, Options) :-
    '$sfl_need_bound'(File),
    ( ground(Options) -> '$sfl_integers'(Codes) ; '$sfl_havoc'(Codes, Options) ).
