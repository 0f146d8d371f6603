% A call that succeeds for each record that is safe to run. Goals before the last one prepare it,
% and a sample may be the list of its goals. Of `opened(Goals)`, only variants with unbound arguments
% are run, and of `only(Goals)` none.
% No sample may start a process, use the network, halt, or change a file outside the folder.

1 < 2.  2 > 1.  1 =< 1.  1 >= 1.  1 =:= 1.  1 =\= 2.  _ is 1 + 2.
between(1, 3, _).  divmod(7, 2, _, _).  float_class(1.5, _).
float_parts(1.5, _, _, _).  nth_integer_root_and_remainder(2, 10, _, _).  plus(1, 2, _).
succ(1, _).  rational(3, _, _).  current_arithmetic_function(sin(_)).  random_property(state(_)).

atom_chars(ab, _).  atom_codes(ab, _).  atom_concat(a, b, _).  atom_length(ab, _).
atom_number('1', _).  atom_prefix(ab, a).  atom_string(ab, _).  atom_to_term('f(X, Y, X)', _, _).
atomic_concat(a, 1, _).  atomic_list_concat([a, b], _).  atomic_list_concat([a, b], -, _).
atomics_to_string([a, 1], _).  atomics_to_string([a, 1], -, _).  char_code(a, _).
char_conversion(q, q).  char_type(a, to_lower(_)).  char_type('1', digit(_)).
code_type(0'a, alpha).  collation_key(a, _).  current_atom(a).  current_blob(a, _).
current_char_conversion(a, _).  current_functor(wrap, _).  current_locale(_).
downcase_atom('A', _).  upcase_atom(a, _).  dwim_match(abc, abd).  dwim_match(abc, abd, _).
get_string_code(1, "ab", _).  string_code(1, "ab", _).  locale_property(_, decimal_point(_)).
name(ab, _).  number_chars(12, _).  number_codes(12, _).  number_string(12, _).
read_term_from_atom('f(X, X)', _, [variable_names(_)]).  split_string("a b", " ", "", _).
string_bytes("ab", _, utf8).  string_chars("ab", _).  string_codes("ab", _).
string_concat("a", "b", _).  string_length("ab", _).  string_lower("A", _).  string_upper("a", _).
sub_atom(abc, _, 1, _, _).  sub_atom_icasechk(abc, _, b).  sub_string("abc", _, 1, _, _).
text_to_string([a], _).
wildcard_match("a*", ab).  wildcard_match("a*", ab, [case_sensitive(true)]).

_{a: _} :< _{a: f(_), b: 2}.  _{a: _} >:< _{a: f(_)}.
f(_) =@= f(_).  f(X, X) \=@= f(_, _).  ?=(X, X).  _ @< a.  _ @=< a.  a @> _.  a @>= _.
acyclic_term(f(_)).  X = f(X, _), cyclic_term(X).  put_attr(X, m, a), attvar(X).  blob(a, _).
b_setval(k, f(_)).  b_setval(k, f(_)), b_getval(k, _).  nb_setval(k, f(_)).  nb_linkval(k, f(a)).
nb_setval(k, f(X, X)), nb_getval(k, _).  nb_setval(k, f(_)), nb_current(k, _).  nb_delete(k).
put_attr(_, m, f(_)).  put_attr(X, m, f(_)), get_attr(X, m, _).  put_attr(X, m, _), del_attr(X, m).
put_attr(X, m, _), del_attrs(X).  put_attr(X, m, f(_)), get_attrs(X, _).
put_attrs(_, att(m, _, [])).  freeze(X, bind(_)), frozen(X, _).  dif(X, _), term_attvars(X, _).
copy_term([X], f(X, _), _, _).  copy_term_nat([X], f(X, _), _, _).
functor(f(_), _, _, _).  is_dict(_{a: _}).
is_most_general_term(f(_)).  numbervars(f(_), 0, _).  numbervars(f(X, X, _), 0, _, [singletons(true)]).
repeat.  same_term(X, X).  size_abstract_term(1, f(g(h(_))), _).  string("a").
subsumes_term(f(_), f(_)).  term_hash(f(a), _).  term_hash(f(a, _), 1, 9, _).
var_number('$VAR'(1), _).  variant_hash(f(_), _).  variant_sha1(f(_), _).

clause(fact(_, _), _, _).  rule(fact(_, _), _).  rule(fact(_, _), _, _).
clause(fact(_, _), _, R), clause_property(R, predicate(_)).
clause(fact(_, _), _, R), instance(R, _).  nth_clause(fact(_, _), _, _).
recorda(k, f(_)).  recorda(k, f(_), _).  recordz(k, f(_)).  recordz(k, f(_), _).
recorda(k, f(X, X)), recorded(k, _).  recorda(k(_), f(X, X)), recorded(k(_), _, _).
recorda(k, a, R), erase(R).  recorda(k, a), current_key(_).  retractall(spare(_)).
flag(k, _, 1).  get_flag(k, _).  set_flag(k, 1).  flag(k(_), _, 1), current_flag(_).
context_module(_).  current_module(user).  current_predicate(wrap/_).  current_predicate(user:wrap/_).
current_predicate(wrap, _).  default_module(user, _).  import_module(user, _).
module_property(lists, class(_)).  predicate_property(wrap(_, _), number_of_clauses(_)).
dwim_predicate(wrep(_, _), _).  source_file(wrap(_, _), _).  source_file(_).
dcg_translate_rule((a(X) --> [X]), _).  dcg_translate_rule((a(X) --> [X]), _, _, _).
expand_term((a(X) --> [X]), _).  expand_term(f(_), _, _, _).  expand_goal(bind(_), _).
expand_goal(bind(_), _, _, _).  prolog_file_type(pl, _).  abolish_all_tables.  undefined.
trie_new(_).  trie_new(T), is_trie(T).  trie_new(T), trie_insert(T, f(_)).
trie_new(T), trie_insert(T, f(_), g(_)).  trie_new(T), trie_update(T, f(_), 1).
trie_new(T), trie_insert(T, f(X, X), g(X)), trie_gen(T, _, _).
trie_new(T), trie_insert(T, f(X, X)), trie_gen(T, _).
trie_new(T), trie_insert(T, f(_), g(X, X)), trie_lookup(T, f(_), _).
trie_new(T), trie_insert(T, f(_), g(_)), trie_delete(T, f(_), _).
trie_new(T), trie_property(T, node_count(_)).  trie_new(T), trie_destroy(T).

open('text.txt', read, _).  open('text.txt', read, _, [encoding(utf8)]).
see('text.txt').  seeing(_).  seen.  tell('out.txt').  append('out.txt').  telling(_).  told.
close(input).  close(input, [force(true)]).  current_input(_).  current_output(_).
set_input(input).  set_output(output).  is_stream(input).  open_null_stream(_).  open_string("a", _).
get_char(input, _), read_string(input, _, _), at_end_of_stream.
read_string(input, _, _), at_end_of_stream(input).
byte_count(input, _).  character_count(input, _).  line_count(input, _).  line_position(input, _).
copy_stream_data(input, output).  copy_stream_data(input, output, 1).  fill_buffer(input).
flush_output.  flush_output(output).  ttyflush.  nl.  nl(output).  tab(1).  tab(output, 1).
format("a").  format("~w~a", [f(_), a]).  format('~s', [[0'a]]).
get(_).  get(input, _).  get0(_).  get0(input, _).  binary, get_byte(_).  binary, get_byte(input, _).
get_char(_).  get_char(input, _).  get_code(_).  get_code(input, _).  binary, peek_byte(_).
binary, peek_byte(input, _).  peek_char(_).  peek_char(input, _).  peek_code(_).  peek_code(input, _).
peek_string(input, 1, _).  skip(0'X).  skip(input, 0'X).
put(a).  put(output, a).  binary, put_byte(1).  binary, put_byte(output, 1).  put_char(a).  put_char(output, a).
put_code(0'a).  put_code(output, 0'a).
read(_).  read(input, _).  read_clause(input, _, [variable_names(_)]).
read_term(_, [variable_names(_), singletons(_)]).  read_term(input, _, [variables(_)]).
peek_char(input, _), read_pending_chars(input, _, _).
peek_char(input, _), read_pending_codes(input, _, _).
read_string(input, 2, _).  read_string(input, ".", "", _, _).  seek(input, 1, bof, _).
set_stream(input, eof_action(eof_code)).  stream_property(input, mode(_)).  stream_pair(input, _, _).
stream_property(input, position(P)), set_stream_position(input, P).
stream_property(input, position(P)), stream_position_data(line_count, P, _).
print(f(_)).  print(output, f(_)).  write(f(_)).  write(output, f(_)).  writeln(f(_)).
writeln(output, f(_)).  writeq(f(_)).  writeq(output, f(_)).  write_canonical(f(_)).
write_canonical(output, f(_)).  write_length(f(_), _, [quoted(true)]).
write_term(f(X), [variable_names(['X' = X])]).  write_term(output, f(_), [quoted(true)]).
print_message(silent, format("~w", [_])).  print_message(error, error(type_error(a, _), _)).
print_message_lines(output, a, ['~w'-[_], nl]).
prompt(P, P).

absolute_file_name('text.txt', _).
access_file('text.txt', read).  directory_files('.', _).  exists_directory('.').
exists_file('text.txt').  exists_source(library(lists)).  exists_source(library(lists), _).
expand_file_name('t*', _).  file_base_name('a/b', _).  file_directory_name('a/b', _).
file_name_extension(a, b, _).  same_file('text.txt', 'text.txt').
size_file('text.txt', _).  time_file('text.txt', _).  prolog_to_os_filename(a, _).
current_op(_, _, mod).  op(200, xfy, spare).  current_prolog_flag(bounded, _).
create_prolog_flag(spare, f(a), [type(term)]).  create_prolog_flag(own, 1, []), set_prolog_flag(own, 2).
date_time_stamp(date(2020, 1, 2, 0, 0, 0, 0, -, -), _).  stamp_date_time(0, _, 'UTC').
get_time(_).  getenv('LANG', _).  opened(sleep(0)).  statistics(inferences, _).  style_check(?(singleton)).
deterministic(_).  prolog_current_choice(_).  prolog_current_frame(_).  garbage_collect.  trim_stacks.
prolog_stack_property(_, _).

thread_self(_).  is_thread(main).  thread_property(main, status(_)).  thread_statistics(main, cputime, _).
message_queue_create(_).  message_queue_create(_, [max_size(1)]).
message_queue_create(Q), thread_send_message(Q, f(_)).
message_queue_create(Q), thread_send_message(Q, f(_), [timeout(0)]).
message_queue_create(Q), thread_send_message(Q, f(X, X)), thread_peek_message(Q, _).
message_queue_create(Q), message_queue_property(Q, size(_)).
message_queue_create(Q), message_queue_destroy(Q).
mutex_create(_).  mutex_create(_, []).  mutex_create(M), mutex_trylock(M).
mutex_create(M), mutex_property(M, status(_)).
engine_create(X, pick(X), E), engine_next(E, _).  engine_create(X, pick(X), E), engine_next_reified(E, _).
engine_create(X, pick(X), E), is_engine(E).  engine_create(X, pick(X), E), engine_destroy(E).
engine_create(X, engine_fetch(X), E), engine_post(E, f(_)).
engine_create(X, engine_fetch(X), E), engine_post(E, f(Y, Y), _).

gensym(a, _).  reset_gensym.  reset_gensym(a).  debug(topic(_), "~w", [_]).  nodebug(topic).
debug(own(a)), debugging(own(_)).  debug(own(a)), debugging(own(_), _).
contains_var(X, f(X)).  free_of_term(a, f(b)).  free_of_var(_, f(_)).  sub_var(X, f(X)).
occurrences_of_term(a, f(_), _).  occurrences_of_var(X, f(X), _).  subsumes_chk(f(_), f(_)).
variant(f(_), f(_)).  term_size(f(_), _).  numbervars(f(_)).
maybe(1.0).  maybe(1, 1).  random(_).  random(1, 2, _).  random_between(1, 1, _).
random_numlist(1.0, 1, 2, _).  randseq(1, 1, _).  randset(1, 1, _).
read_file_to_string('text.txt', _, []).  read_file_to_terms('text.txt', _, []).
read_line_to_codes(input, _).  read_line_to_codes(input, _, _).  read_line_to_string(input, _).
read_stream_to_codes(input, _).  read_stream_to_codes(input, _, _).
only(listing(wrap/2)).  portray_clause(f(_)).  portray_clause(output, f(_)).  portray_clause(output, f(_), []).
ansi_format([bold], "~w", [_]).  print_term(f(_), []).  display(f(_)).  display(output, f(_)).
displayq(f(_)).  flush.  write_ln(_).  concat(a, b, _).  concat_atom([a, b], _).
concat_atom([a, b], -, _).  string_to_atom("a", _).  string_to_list("a", _).  proper_list([_]).
simple(_).  string_lines("a\nb", _).  directory_file_path(a, b, _).  base64(a, _).
parse_time('2020-01-02', _).  parse_time('2020-01-02', _, _).  day_of_the_week(date(2020, 1, 2), _).
writef(a).  writef('%w', [_]).  format_to_codes("~w", [_], _).  format_to_chars("~w", [_], _).
is_alnum(0'a).  is_alpha(0'a).  is_ascii(0'a).  is_csym(0'a).  is_csymf(0'a).  is_digit(0'1).
is_graph(0'a).  is_lower(0'a).  is_punct(0'!).  is_space(32).  is_upper(0'A).  is_white(32).
to_lower(0'A, _).  to_upper(0'a, _).

opened((thread_create(true, T, []), thread_join(T, _))).
recorda(k, f(_), R), instance(R, _).  engine_create(X, true, E), engine_post(E, X), is_engine(E).
trie_new(T), trie_insert(T, k, f(_)), trie_lookup(T, k, _).
opened((fast_term_serialized(f(X, X), S), fast_term_serialized(_, S))).


bounded_number(_, _, 1).  is_absolute_file_name('/').
locale_create(_, default, []).  locale_create(L, default, []), locale_destroy(L).
set_locale(default).  opened(setlocale(numeric, _, _)).  relative_file_name('a/b', 'a/c', _).
file_name_extension('a.b', b, _).  directory_file_path('.', b, _).  read_term_from_atom('', _, []).
message_to_string(format("~w", [_]), _).
opened(fast_term_serialized(f(_), _)).  binary, fast_write(output, f(_)).
opened((open('fast.bin', write, O, [type(binary)]), fast_write(O, f(X, X)), close(O),
    open('fast.bin', read, I, [type(binary)]), fast_read(I, _))).
trie_new(T), trie_insert(T, f(X, X)), trie_gen_compiled(T, _).
trie_new(T), trie_insert(T, f(_), 1, _).  trie_new(_), current_trie(_).
