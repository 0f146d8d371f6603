% The goal is cyclic, it is mixed with data that is asserted, and it holds a call/2.
top :- catch(start, _, true), fail.
start :- run(_, _).
item(Item), [_] --> [Item], !.
put(Fact) :- assertz(Fact).
run(_, Extra) :-
    Goal = ( true -> Closure = reached(Goal, a, Extra), call(Closure, _) ),
    call(( Goal ; phrase(( [Goal], item(_) ), _) )).
unused(_, _, a) :- phrase(( item(Item) ; [] ), a, _), put(kept(Item)), kept(_).
reached(_, _, _, _).
