:- module('$output',
    [format/3, format_time/3, format_time/4, normalize_space/2, with_output_to/2]).
:- meta_predicate with_output_to(?, 0).

format(Sink, Format, _) :- '$sfl_need_bound'(Sink), '$sfl_need_ground'(Format), fill(Sink).
format_time(Sink, Format, Time) :- '$sfl_need_ground'(Format), '$sfl_linear'(Time), fill(Sink).
% In Scryer Prolog it is a grammar rule.
format_time(Format, Time, S0, S) :- '$sfl_in_scryer', !, '$sfl_havoc'(Format-Time, S0-S).
format_time(Sink, Format, Time, _) :- format_time(Sink, Format, Time).
normalize_space(Sink, Text) :- '$sfl_need_ground'(Text), fill(Sink).
with_output_to(Sink, Goal) :- '$sfl_need_bound'(Sink), call(Goal), fill(Sink).

fill(Sink) :- nonvar(Sink), Sink = atom(Text), !, '$sfl_atom'(Text).
fill(Sink) :- nonvar(Sink), Sink = string(Text), !, '$sfl_string'(Text).
fill(Sink) :- '$sfl_text'(Sink).
fill(Sink) :- nonvar(Sink), Sink = codes(Text, Tail), text(Text, Tail).
fill(Sink) :- nonvar(Sink), Sink = chars(Text, Tail), text(Text, Tail).

text(Tail, Tail).
text([Char|Text], Tail) :- '$sfl_atomic'(Char), text(Text, Tail).
