% In a goal that is compiled when it is called, a variable may turn out to be an arrow or a cut.
top :- \+ arrow, \+ cut, plain.
arrow :- Goal = ( true -> fail ), call(( Goal ; true )).
cut :- Goal = !, once(( Goal, fail ; true )).
plain :- Goal = !, ( Goal, fail ; true ).
