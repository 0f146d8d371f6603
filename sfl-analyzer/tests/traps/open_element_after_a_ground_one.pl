% A list whose first element is ground is no list of ground elements.
top :- ( Text = "s" ; true ), fill(Text), probe(Text), fail.
top :- aggregate_all(max(2, Witness), Witness = Other, Best), probe(Other, Best).
fill(_).
fill(List) :- List = [a, _].
probe(_).
probe(_, _).
