% The predicates of SWI-Prolog's packages. The rules of signatures.pl hold.

:- use_module(library(md5)).
:- use_module(library(memfile)).
:- use_module(library(porter_stem)).
:- use_module(library(sha)).
md5_hash(a, _, []).  sha_hash(a, _, []).  hash_atom([1], _).  porter_stem(walks, _).
tokenize_atom('a b', _).  unaccent_atom(a, _).  atom_to_stem_list('a b', _).
% An odd argument to a memory file soon crashes the system.
new_memory_file(_).  atom_to_memory_file(a, _).
opened((atom_to_memory_file(a, F), memory_file_to_atom(F, _))).
opened((atom_to_memory_file(a, F), memory_file_to_codes(F, _))).
opened((atom_to_memory_file(a, F), size_memory_file(F, _))).
opened((atom_to_memory_file(a, F), memory_file_to_string(F, _))).
uri_components('a:b', _).  uri_authority_components('a@b', _).  uri_encoded(path, 'a b', _).
uri_iri(a, _).  uri_is_global('aa:b').  uri_normalized('A:b', _).  uri_normalized(a, 'b:/c', _).
uri_query_components('a=b', _).  uri_resolve(a, 'b:/c', _).
xml_name(a, ascii).  xml_quote_attribute(a, _, ascii).  xml_quote_cdata(a, _, ascii).

:- use_module(library(http/json)).
:- use_module(library(pcre)).
atom_json_dict('{"a": [1, null]}', _, []).  atom_json_term('{"a": [1, "b"]}', _, []).
open_string("{\"a\": 1}", S), json_read(S, _).  open_string("[null]", S), json_read(S, _, [null(nil)]).
open_string("{\"a\": 1}", S), json_read_dict(S, _).  open_string("[{}]", S), json_read_dict(S, _, []).
json_write(output, json([a = 1])).  json_write(output, [1], [width(0)]).  json_write_dict(output, [1]).
json_write_dict(output, [a], [width(0)]).  dict_pairs(D, _, [a-_]), dict_keys(D, _).
re_match("a", "a").  re_matchsub("(a)", "a", _).  re_matchsub("(a)", "a", _, []).
re_replace("a", "b", "a", _).  re_split("a", "bab", _).
uri_data(path, uri_components(_, _, _, _, _), _).  uri_file_name(_, 'text.txt').  www_form_encode('a b', _).

:- use_module([library(crypt), library(crypto), library(double_metaphone), library(snowball)]).
:- use_module([library(http/http_path), library(settings), library(time)]).
crypt("a", _).  opened(crypto_n_random_bytes(2, _)).  crypto_data_hash(a, _, []).  hmac_sha(a, b, _, []).
sha_new_ctx(_, []).  opened((sha_new_ctx(C, []), sha_hash_ctx(C, a, _, _))).  uuid(_).
double_metaphone(abc, _).  double_metaphone(abc, _, _).  snowball(english, walks, _).
iri_normalized('A:b', _).  uri_normalized_iri('A:b', _).  uri_normalized_iri(a, 'b:/c', _).
opened((new_memory_file(F), insert_memory_file(F, 0, ab))).
opened((new_memory_file(F), free_memory_file(F))).
opened((new_memory_file(F), insert_memory_file(F, 0, ab), delete_memory_file(F, 0, 1))).
opened((new_memory_file(F), open_memory_file(F, read, _))).
opened((new_memory_file(F), open_memory_file(F, read, _, []))).
opened((new_memory_file(F), insert_memory_file(F, 0, ab), memory_file_line_position(F, 1, 1, _))).
opened((atom_to_memory_file(ab, F), memory_file_substring(F, 0, 1, _, _))).
opened((atom_to_memory_file(a, F), memory_file_to_atom(F, _, utf8))).
opened((atom_to_memory_file(a, F), size_memory_file(F, _, utf8))).
opened((atom_to_memory_file(a, F), memory_file_to_codes(F, _, utf8))).
opened((atom_to_memory_file(a, F), memory_file_to_string(F, _, utf8))).
opened((new_memory_file(F), open_memory_file(F, read, _), utf8_position_memory_file(F, _, _))).
opened(alarm(9999, ok, _)).  opened(alarm(9999, ok, _, [install(false)])).
opened(alarm_at(4.0e9, ok, _)).  opened(alarm_at(4.0e9, ok, _, [install(false)])).
opened((alarm(9999, ok, A), remove_alarm(A))).  opened((alarm(9999, ok, A), uninstall_alarm(A))).
opened((alarm(9999, ok, A, [install(false)]), install_alarm(A))).
opened((alarm(9999, ok, A, [install(false)]), install_alarm(A, 9999))).
open('a.csv', write, S), write(S, 'a,1'), close(S), csv_read_file('a.csv', _).
  dict_size(t{a: _}, _).  http_absolute_location(root(a), _, []).
:- open_string(":- setting(size, any, f(a), 'A setting').", In), load_files(own_setting, [stream(In)]).
setting(size, _).  current_setting(_).  set_setting(size, g(b)).
format_to_chars("~w", [_], _, _).  format_to_codes("~w", [_], _, _).  sformat(_, "~w", [_]).
write_term_to_codes(f(_), _, []).  write_term_to_codes(f(_), _, _, []).
