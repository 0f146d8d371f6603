% A call that succeeds for each of GNU Prolog's own signatures that is safe to run. The rules of
% signatures.pl hold.

_ #= _ + 1.  _ #\= _.  _ #< _.  _ #=< _.  _ #> _.  _ #>= _.
_ #=# _ + 1.  _ #\=# _.  _ #<# _.  _ #=<# _.  _ #># _.  _ #>=# _.
#\ _.  _ #<=> _.  _ #\<=> _.  _ ## _.  _ #==> _.  _ #\==> _.  _ #/\ _.  _ #\/\ _.  _ #\/ _.  _ #\\/ _.
fd_domain([_, _], 1, 3).  fd_domain(_, [1, 3]).  fd_domain_bool([_]).  fd_all_different([_, _]).
fd_at_least_one([_, _]).  fd_at_most_one([_, _]).  fd_only_one([_, _]).  fd_cardinality([_, _], _).
fd_cardinality(1, [_, _], 2).  fd_atleast(1, [_, _], 2).  fd_atmost(1, [_, _], 2).
fd_exactly(1, [_, _], 2).  fd_element(_, [1, 2], _).  fd_element_var(_, [_, 2], _).
fd_relation([[0, 1], [1, 0]], [_, _]).  fd_relationc([[0, 1], [1, 0]], [_, _]).
fd_prime(_).  fd_not_prime(_).  fd_reified_in(_, 1, 3, _).  fd_max_integer(_).  fd_vector_max(_).
fd_domain(X, 1, 3), fd_dom(X, _).  fd_domain(X, 1, 3), fd_min(X, _).  fd_domain(X, 1, 3), fd_max(X, _).
fd_domain(X, 1, 3), fd_size(X, _).  fd_domain(X, 1, 3), fd_var(X).  fd_domain(X, [1, 3]), fd_has_vector(X).
fd_domain(X, 1, 3), fd_use_vector(X).  fd_domain(X, 1, 3), fd_labeling([X]).
fd_domain(X, 1, 3), fd_labelingff([X]).  fd_domain(X, 1, 3), fd_labeling([X], [backtracks(_)]).

generic_var(_).  non_generic_var(a).  non_fd_var(_).

g_assign(v, f(_)).  g_assignb(v, f(_)).  g_link(v, f(_)).  g_assign(v, f(X, X)), g_read(v, _).
g_assign(t, g_array(2)), g_array_size(t, _).
g_assign(n, 0), g_inc(n).  g_assign(n, 0), g_inc(n, _).  g_assign(n, 0), g_inc(n, _, _).
g_assign(n, 0), g_dec(n).  g_assign(n, 0), g_dec(n, _).  g_assign(n, 0), g_dec(n, _, _).
g_assign(n, 0), g_inco(n, _).  g_assign(n, 0), g_deco(n, _).  g_assign(n, 0), g_set_bit(n, 1).
g_assign(n, 0), g_reset_bit(n, 1).  g_assign(n, 2), g_test_set_bit(n, 1).
g_assign(n, 0), g_test_reset_bit(n, 1).

format_to_atom(_, "~w", [_]).  format_to_chars(_, "~w", [_]).  format_to_codes(_, "~w", [_]).
write_to_atom(_, f(_)).  write_to_chars(_, f(_)).  write_to_codes(_, f(_)).
writeq_to_atom(_, f(_)).  writeq_to_chars(_, f(_)).  writeq_to_codes(_, f(_)).
print_to_atom(_, f(_)).  print_to_chars(_, f(_)).  print_to_codes(_, f(_)).
display_to_atom(_, f(_)).  display_to_chars(_, f(_)).  display_to_codes(_, f(_)).
write_canonical_to_atom(_, f(_)).  write_canonical_to_chars(_, f(_)).  write_canonical_to_codes(_, f(_)).
write_term_to_atom(_, f(_), []).  write_term_to_chars(_, f(_), []).  write_term_to_codes(_, f(_), []).
read_from_atom('f(X, X).', _).  read_from_chars([a, '.'], _).  read_from_codes("f(X, X).", _).
read_term_from_atom('f(X, X).', _, [variable_names(_)]).
read_term_from_chars(['X', '.'], _, [variables(_)]).  read_term_from_codes("f(X).", _, [variables(_)]).
read_token_from_atom('X', _).  read_token_from_chars([a], _).  read_token_from_codes("a", _).
read_token(_).  read_token(input, _).  read_atom(_).  read_atom(input, _).
open_input_atom_stream('1 ', S), read_integer(S, _).  open_input_atom_stream('1.5 ', S), read_number(S, _).
open_input_atom_stream(a, _).  open_input_chars_stream([a], _).  open_input_codes_stream("a", _).
open_input_atom_stream(a, S), close_input_atom_stream(S).
open_output_atom_stream(S), close_output_atom_stream(S, _).
open_output_chars_stream(S), close_output_chars_stream(S, _).
open_output_codes_stream(S), close_output_codes_stream(S, _).
unget_char(a).  unget_char(input, a).  unget_code(0'a).  unget_code(input, 0'a).
current_stream(_).  current_alias(_, input).  stream_position(input, _).  stream_line_column(input, _, _).
read(input, _), last_read_start_line_column(_, _).  get_print_stream(_).

number_atom(12, _).  lower_upper(a, _).  new_atom(_).  new_atom(a, _).  atom_property(a, length(_)).
list([_]).  list_or_partial_list([a|_]).  partial_list([a|_]).  sublist(_, [_, a]).
bind_variables(f(_, _), []).  name_singleton_vars(f(X, X, _)).  name_query_vars(['X' = _], _).
term_ref(f(_), _).  for(_, 1, 2).  numbervars(f(_)).  term_hash(f(a), _).

cpu_time(_).  real_time(_).  system_time(_).  user_time(_).  date_time(_).  statistics(user_time, _).
get_seed(_).  set_seed(1).  randomize.  random(_).  random(1, 3, _).  prolog_pid(_).
architecture(_).  os_version(_).  argument_counter(_).  argument_list(_).  argument_value(0, _).
environ('PATH', _).  working_directory(_).  file_exists('text.txt').  file_permission('text.txt', read).
file_property('text.txt', size(_)).  decompose_file_name('a/b.c', _, _, _).  prolog_file_name(a, _).
is_relative_file_name(a).  current_bip_name(_, _).  set_bip_name(a, 1).

open_output_atom_stream(_).  open_output_chars_stream(_).  open_output_codes_stream(_).
open_input_chars_stream([a], S), close_input_chars_stream(S).
open_input_codes_stream("a", S), close_input_codes_stream(S).
open_input_atom_stream('1 ', S), set_input(S), read_integer(_).
open_input_atom_stream('1.5 ', S), set_input(S), read_number(_).
add_stream_alias(input, spare).  set_stream_buffering(output, none).  set_stream_eof_action(input, reset).
set_stream_line_column(input, 1, 1).  set_stream_type(input, binary).
set_stream_type(input, binary), unget_byte(1).  set_stream_type(input, binary), unget_byte(input, 1).
add_stream_mirror(input, output).  add_stream_mirror(input, output), current_mirror(_, _).
add_stream_mirror(input, output), remove_stream_mirror(input, output).
catch(read_from_atom('f(.', _), _, true), syntax_error_info(_, _, _, _).
fd_set_vector_max(127).  maplist(ok, [_], _, _, _, _, _, _).  maplist(ok, [_], _, _, _, _, _, _, _).
