% The system calls the goal of a line that a hook gives it.
:- multifile prolog:message//1.
prolog:message(greeting) --> ['~@'-[user:greet]].
top :- message_to_string(greeting, _).
greet.
