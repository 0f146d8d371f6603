% The goal is cyclic and mixed with data that is asserted, and it holds a call/2.
top :- Goal = ( true -> Closure = reached(Goal), call(Closure, _) ), call(( Goal ; phrase(( [Goal], item(_) ), _) )).
item(Item), [_] --> [Item], !.
unused :- phrase(( item(Item) ; [] ), a, _), assertz(kept(Item)), kept(_).
reached(_, _).
