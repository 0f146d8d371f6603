% Runs variants of each sample in GNU Prolog, and holds them against the letters of its signature.
% Each line of the report is `ran` or `wrong`, a tab, and a text.
:- include(records).
:- include(goals).
:- initialization((catch(main, Ball, (write(user_error, Ball), halt(1))) -> halt ; halt(1))).

main :-
    open('report.txt', write, _, [alias(report)]),
    forall(sample('gnu.pl', Sample), probe(Sample, own)),
    forall(sample('signatures.pl', Sample), probe(Sample, shared)),
    close(report).

% The shared samples are SWI-Prolog's, so some cannot be read or run here.
sample(File, Sample) :-
    open(File, read, In),
    repeat,
    catch(read(In, Term), error(syntax_error(What), _),
          ( File == 'signatures.pl' -> fail ; throw(What) )),
    ( Term == end_of_file -> !, fail ; Term \= (:- _), Sample = Term ).

probe(Sample, Origin) :-
    subject(Sample, Before, Goal),
    functor(Goal, Name, Arity),
    (   predicate_property(Goal, built_in), record(Name, Arity, signature),
        findall(Goal, in_streams((Before, Goal)), [Solved])
    ->  format(report, "ran\t~w/~w~n", [Name, Arity]),
        flush_output(report),
        forall(( ( Base = Goal ; Before == true, ground(Solved), Base = Solved ),
                 variant(Base, Variant) ),
               ( in_streams((Before, check(Variant))) -> true ; true ))
    ;   Origin == own -> wrong(Sample, 'this sample fails')
    ;   true
    ).

subject((First, Rest), (First, Before), Goal) :- !, subject(Rest, Before, Goal).
subject(Goal, true, Goal).

variant(Goal, Variant) :-
    Goal =.. [Name|Args], maplist(replaced, Args, New), Variant =.. [Name|New].

replaced(Arg, Arg).
replaced(_, _).

in_streams(Goal) :-
    open('text.txt', write, File), write(File, 'f(X, Y, X). g(_). end.\n'), close(File),
    open('text.txt', read, In, [alias(input)]), set_input(In),
    open('written.txt', write, Out, [alias(output)]), set_output(Out),
    ( catch(Goal, _, fail) -> Result = true ; Result = fail ),
    catch(close(In), _, true), catch(close(Out), _, true),
    call(Result).

check(Goal) :-
    Goal =.. [Name|Args],
    length(Args, Arity),
    record(Name, Arity, effects(Effects)),
    record(Name, Arity, needs(Needs)),
    record(Name, Arity, types(Types)),
    copy_term(Goal, Call),
    ( meets(Needs, Args) -> Met = true ; Met = fail ),
    with([inspected, wasnonvar, wasground], Effects, Args, Looked, Bound),
    term_variables(Bound, Active),
    term_variables(Active-Looked, All), append(Active, Idle, All),
    ( maplist(before, Effects, Args) -> Given = true ; Given = fail ),
    call(Goal),
    must(Met, Call, 'succeeds without what it needs'),
    must(Given, Call, 'succeeds with an argument that is not `N` or `G`'),
    must(maplist(after, Effects, Args), Call, 'leaves an argument that is not `g`'),
    must(maplist(has_type, Types, Args), Call, 'leaves an argument of another type'),
    must(( term_variables(Idle, Left), Left == Idle ), Call, 'binds what it only looks at').

with(_, [], [], [], []).
with(Letters, [Letter|Effects], [Arg|Args], In, Out) :-
    ( memberchk(Letter, Letters) -> In = [Arg|In1], Out = Out1 ; In = In1, Out = [Arg|Out1] ),
    with(Letters, Effects, Args, In1, Out1).

meets(Needs, Args) :- ( Needs == [] ; member(Letters, Needs), maplist(has, Letters, Args) ), !.

has(nothing, _).
has(nonvar, Arg) :- nonvar(Arg).
has(ground, Arg) :- ground(Arg).

before(wasnonvar, Arg) :- !, nonvar(Arg).
before(wasground, Arg) :- !, ground(Arg).
before(_, _).

after(ground, Arg) :- !, ground(Arg).
after(_, _).

% Only the types of numbers are used outside SWI-Prolog.
has_type(type(integer, _, _, _), Arg) :- !, integer(Arg).
has_type(type(number, _, _, _), Arg) :- !, number(Arg).
has_type(_, _).

must(Test, Call, Fault) :- ( \+ Test -> wrong(Call, Fault) ; true ).

wrong(Call, Fault) :- format(report, "wrong\t~q: ~w~n", [Call, Fault]).
