% Imports that clash, or that name what is private.
:- module(imports, []).
:- use_module(modules/inches, [length_of/2, factor/1]).  % expect: import warning
:- use_module(modules/metres).  % expect: import warning
:- use_module(modules/fathoms, [length_of/2 as depth_of]).
