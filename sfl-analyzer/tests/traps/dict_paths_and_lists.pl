% A key may be a path, and a list of options is read as a dict whose tag is new.
top :- port(_{db:_{port:5432}}, Port), connect(Port), tag([a(1)], _).
port(Config, Port) :- Port = Config.get(db/port).
connect(_).
tag(Options, Tag) :- dict_pairs(Options, Tag, _).
