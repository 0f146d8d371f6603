% The options that libraries declare with predicate_options/3, for their own and for built-ins.

print_options :-
    forall(distinct(Name/Arity-Position, declared_options(_, Name/Arity, Position, _)),
           (   words(Word, option_word(Name/Arity, Position, [], Word), Words),
               ( Words == '' -> true ; format("options\t~w\t~w\t~w\t~w~n", [Name, Arity, Position, Words]) )
           )).

declared_options(Library, Key, Position, Options) :-
    term(Library, (:- predicate_options(Indicator, Position, Options))),
    indicator(Indicator, Key),
    is_list(Options).

% A word is an option's name, with its values if they are few: `type=text,binary`.
option_word(Key, Position, Seen, Word) :-
    \+ memberchk(Key-Position, Seen),
    declared_options(_, Key, Position, Options),
    member(Option, Options),
    (   Option = pass_to(Indicator, Other)
    ->  indicator(Indicator, Callee),
        option_word(Callee, Other, [Key-Position|Seen], Word)
    ;   compound(Option),
        compound_name_arguments(Option, Name, Types),
        (   Types = [Type], nonvar(Type), option_values(Type, Values)
        ->  atomic_list_concat(Values, ',', Listed), atomic_list_concat([Name, Listed], =, Word)
        ;   Word = Name
        )
    ).

option_values(boolean, [true, false, on, off]).
option_values(oneof(Values), Values) :-
    is_list(Values),
    forall(member(Value, Values), ( atom(Value), \+ ( sub_atom(Value, _, 1, _, Char), memberchk(Char, [' ', ',']) ) )).
