% `~@` calls an argument, also where the format reaches format/2 through a wrapper or a call/N.
top :- with_output_to(atom(_), ( call(format, "~@", [direct(a)]), log("~w~@", [x, wrapped(_)]) )).
log(Format, Arguments) :- format(Format, Arguments).
direct(_).
wrapped(1).
