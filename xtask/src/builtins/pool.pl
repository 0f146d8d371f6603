% Arguments of every type. None names a command, or a place outside the working folder.

%!  pooled(?X, ?Y, -Setup, -Term) is multi.
%   Term may hold the variables X and Y, and the goals of Setup come before the call.
pooled(X, Y, [], Term) :-
    member(Term,
           [ X, a, ab, '', 'A b', '1', 'a.b', true, end_of_file, [], '[]', {},
             0, 1, 2, -1, 0'a, 100_000_000_000_000_000_000, 1.0, 1.5, 1r3,
             "", "a", "ab", "1", "a.b",
             [a], [a, b], [a, a], [0'a], [0'a, 0'b], ["a"], [1.5], [[a]], [X], [X, Y], [X, X], [a|X],
             [0'a|X], [X|Y], [a|b], [a-1], [a-1, b-2], [X-Y], [a = 1], [a(1)], [a(X)],
             f(a), f(X), f(X, X), f(X, Y), f(), '$VAR'(1), 1 + 2, a-1, X-Y, a = 1, X = Y, a/b, a/1,
             m:a, m:X, X:a, user:f(X), user:[a],
             t{}, t{a:1}, Y{a:X}, t{a:t{b:X}, 1:"a"}
           ]).
pooled(X, _, [Setup], Term) :-
    member(Term-Setup,
           [ T-open_string("", T), T-open_string("a b.\n", T), T-open_null_stream(T), T-trie_new(T),
             T-(T = f(T)), T-(T = f(T, X)), T-(T = [a|T]), X-dif(X, watched) ]).

%!  retyped(+Term, -Other) is nondet.
%   Other is what some built-ins take in place of Term.
retyped(Term, Other) :-
    ground(Term),
    catch(( atomic(Term) -> atom_string(Term, Text) ; text_to_string(Term, Text) ), _, fail),
    (   Other = Text ; atom_string(Other, Text) ; string_codes(Text, Other)
    ;   string_chars(Text, Other) ; string_code(1, Text, Other), string_length(Text, 1)
    ;   number_string(Other, Text)
    ),
    Other \== Term.
retyped(Number, Other) :-
    number(Number), ( Other = Number + 0 ; Other = [Number] ; Number < 1e9, Other is float(Number) ).
retyped(List, Dict) :- is_list(List), catch(dict_create(Dict, t, List), _, fail).
retyped(Dict, List) :-
    is_dict(Dict), dict_pairs(Dict, _, Pairs),
    ( List = Pairs ; findall(Key = Value, member(Key-Value, Pairs), List) ).
retyped([Option|Rest], [Other|Rest]) :-
    nonvar(Option),
    ( retyped(Option, Other) ; compound(Option), Option =.. [Name, Value], Other = (Name = Value) ).
retyped(Term, user:Term).
retyped(Term, [Term]) :- \+ number(Term).
