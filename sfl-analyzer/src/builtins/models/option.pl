:- module(option,
    [ dict_options/2, merge_options/3, meta_options/3, option/2, option/3, select_option/3,
      select_option/4 ]).
:- meta_predicate meta_options(1, :, -).

% The search binds an option that is a variable, and may extend a partial list.
option(Option, Options) :-
    '$sfl_need_bound'(Option), '$sfl_linear'(Options), nonvar(Options),
    '$sfl_part'(Options, Option).
option(Option, Options, Default) :- ( option(Option, Options) ; default(Option, Default) ).

select_option(Option, Options, Rest) :-
    '$sfl_need_bound'(Option), '$sfl_linear'(Options), '$sfl_rebuilt'(Options, Option-Rest).
select_option(Option, Options, Rest, Default) :-
    ( select_option(Option, Options, Rest) ; Rest = Options, default(Option, Default) ).

default(Option, Default) :- nonvar(Option), arg(1, Option, Default).

merge_options(New, Old, Merged) :- '$sfl_linear'(New-Old), '$sfl_part'(New-Old, Merged).

% The values of some options get the module.
meta_options(IsMeta, Module:Old, New) :-
    ( '$sfl_atomic'(Name), call(IsMeta, Name), fail ; '$sfl_havoc'(IsMeta) ),
    '$sfl_linear'(Old), '$sfl_rebuilt'(Module:Old, New).

dict_options(Dict, Options) :- nonvar(Dict), !, '$sfl_part'(Dict, Options), nonvar(Options).
dict_options(Dict, Options) :- '$sfl_linear'(Options), '$sfl_part'(Options-_, Dict).
