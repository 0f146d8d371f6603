% The format of a `~@` counts also where its goal is passed on as a term.
top :- with_output_to(atom(_), format("~@", [passed(a)])), Goal = format(atom(_), "~@", [built(_)]), Goal.
passed(_).
built(1).
