% Parses a command line, and lays out its help.
:- use_module(library(optparse)).

spec([[opt(size), type(integer), default(3), shortflags([s]), longflags([size]), help('How large')],
      [opt(quiet), type(boolean), default(false), shortflags([q]), help(['Say', 'less'])],
      [opt(out), meta('FILE'), type(atom), default(none), longflags([out]), help('Where to')]]).

top :- spec(Spec), opt_parse(Spec, ['-s', '5', '--out=x', '-q', file], Options, Rest), print(Options-Rest),
       opt_help(Spec, Help), write(Help).
