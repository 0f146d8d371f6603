% The sharing, freeness and linearity of real terms.
%
% This runs inside the observed program, so it calls no library, binds nothing and wakes no goal.
:- module(sfl_pattern, [pattern/2]).
:- set_module(base(system)).

%!  pattern(+Arguments, -Pattern) is det.
%
%   Pattern is [Groups, Free, Linear], made of lists of argument positions. An attributed variable
%   counts as free, and what its attributes hold is not part of the term.
pattern(Arguments, [Groups, Free, Linear]) :-
    scan(Arguments, 1, Occurrences, Free, Linear),
    keysort(Occurrences, ByVariable),
    groups(ByVariable, Repeated),
    sort(Repeated, Groups).

scan([], _, [], [], []).
scan([Term|Terms], Position, Occurrences, Free, Linear) :-
    term_variables(Term, Variables),
    occurrences(Variables, Position, Occurrences, MoreOccurrences),
    ( var(Term) -> Free = [Position|MoreFree] ; Free = MoreFree ),
    ( linear(Term, Variables) -> Linear = [Position|MoreLinear] ; Linear = MoreLinear ),
    Next is Position + 1,
    scan(Terms, Next, MoreOccurrences, MoreFree, MoreLinear).

occurrences([], _, Tail, Tail).
occurrences([Variable|Variables], Position, [Variable-Position|Occurrences], Tail) :-
    occurrences(Variables, Position, Occurrences, Tail).

groups([], []).
groups([Variable-Position|Occurrences], [[Position|Positions]|Groups]) :-
    positions(Occurrences, Variable, Positions, Others),
    groups(Others, Groups).

positions([Other-Position|Occurrences], Variable, [Position|Positions], Others) :-
    Other == Variable,
    !,
    positions(Occurrences, Variable, Positions, Others).
positions(Others, _, [], Others).

linear(Term, _) :- var(Term), !.
linear(_, []) :- !.
linear(Term, Variables) :- \+ \+ no_variable_twice(Term, Variables).

% Factorising cuts out each subterm that is reached twice, cycles among them, and leaves a tree.
% That keeps the test linear in the size of the term in memory, however large it is as a tree.
no_variable_twice(Term, Variables) :-
    copy_term_nat(Term, Copy),
    '$factorize_term'(Copy, Tree, Shared),
    bind_cuts(Shared),
    ground(Shared),
    term_singletons(Tree, Singletons),
    length(Variables, Count),
    length(Singletons, Count).

bind_cuts([]).
bind_cuts([cut=_|Shared]) :- bind_cuts(Shared).
