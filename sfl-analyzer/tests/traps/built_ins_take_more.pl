% Built-ins that take, or give back, more than their manual says.
:- use_module(library(dcg/basics)).
top :- letter([a]), show('A b'), emit(1, _), with_extension("notes.txt", _), below('.', "notes", _).
letter(Text) :- char_type(Text, alpha).
show(X) :- with_output_to(string(_), write_term(X, _{quoted:true})).
emit(N, Codes) :- phrase(integer(N + 1), Codes).
with_extension(Base, File) :- file_name_extension(Base, txt, File).
below(Folder, Name, Path) :- directory_file_path(Folder, Name, Path).
