% Reads and writes JSON, as terms and as dicts.
:- use_module(library(http/json)).

top :-
    Text = '{"id": 7, "tags": ["a", "b\\n"], "size": {"w": 1.5e2, "h": null}, "ok": true}',
    atom_json_term(Text, Term, []), json_write(current_output, Term, [width(20)]),
    atom_json_dict(Text, Dict, []), json_write_dict(current_output, Dict, [width(20)]).
