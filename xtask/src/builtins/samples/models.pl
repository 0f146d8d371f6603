% A call that succeeds for each model and primitive that is safe to run. The rules of signatures.pl hold.

member(_, [_, a]).  memberchk(f(_), [a, f(_)]).  append([_], [a], _).  append([[_], [a]], _).
prefix(_, [_]).  last([a, _], _).  nextto(_, _, [_, a]).  select(_, [_, a], _).
select(a, [a, _], _, _).  selectchk(a, [_, a], _).  selectchk(a, [a, _], _, _).
nth0(_, [_, a], _).  nth1(_, [_, a], _).  nth0(_, [_, a], _, _).  nth1(_, [_, a], _, _).
same_length([_], _).  proper_length([_], _).  is_set([_, a]).  reverse([_, a], _).
permutation([_, a], _).  list_to_set([X, a, X], _).  delete([a, f(_)], a, _).
subtract([a, f(_)], [a], _).  intersection([a, f(_)], [f(_)], _).  union([a, _], [f(_)], _).
subset([f(_)], [a, f(_)]).  flatten([a, [_, [f(_)]]], _).  clumped([a, a, _], _).
max_member(_, [a, f(_)]).  min_member(_, [a, _]).  max_member(same, _, [_, f(_)]).
min_member(same, _, [_, f(_)]).  sum_list([1, 2], _).  sumlist([1, 2], _).  max_list([1, 2], _).
min_list([1], _).  numlist(1, 2, _).

include(bind, [_, b], _).  exclude(bind, [_, b], _).  partition(bind, [_, b], _, _).
partition(wrap, [], _, _, _).  convlist(wrap, [_, a], _).  maplist(pick, [_, _]).
maplist(twice, [_, a], _).  maplist(step, [_], [a], _).  maplist(step, [_], [a], [_], _).
foldl(step, [_, a], [], _).  foldl(step, [_], [a], [], _).
foldl(step, [_], [a], [_], [], _).  scanl(step, [_, a], [], _).  scanl(step, [_], [a], [], _).
scanl(step, [_], [a], [_], [], _).

pairs_keys_values([a-_], _, _).  pairs_keys([_-a], _).  pairs_values([a-_], _).
transpose_pairs([a-_, _-b], _).  group_pairs_by_key([X-_, X-a], _).  map_list_to_pairs(wrap, [_], _).

empty_assoc(_).  list_to_assoc([a-_, b-f(_)], _).  ord_list_to_assoc([a-_], _).
list_to_assoc([a-_], T), is_assoc(T).  list_to_assoc([a-_, f(_)-b], T), assoc_to_list(T, _).
list_to_assoc([f(_)-_], T), assoc_to_keys(T, _).  list_to_assoc([a-_], T), assoc_to_values(T, _).
list_to_assoc([a-_, b-_], T), get_assoc(a, T, _).  list_to_assoc([a-_], T), get_assoc(a, T, _, _, _).
list_to_assoc([f(_)-_], T), gen_assoc(_, T, _).  list_to_assoc([a-_], T), max_assoc(T, _, _).
list_to_assoc([a-_], T), min_assoc(T, _, _).  list_to_assoc([a-_, b-_], T), put_assoc(a, T, _, _).
list_to_assoc([a-_, b-_], T), del_assoc(a, T, _, _).
list_to_assoc([a-_, b-_], T), del_min_assoc(T, _, _, _).
list_to_assoc([a-_, b-_], T), del_max_assoc(T, _, _, _).
list_to_assoc([a-_, b-_], T), map_assoc(pick, T).  list_to_assoc([a-_, b-_], T), map_assoc(twice, T, _).

rb_new(_).  rb_empty(_).  list_to_rbtree([a-_], _).  list_to_rbtree([a-_], T), rb_lookup(a, _, T).
list_to_rbtree([a-_], T), rb_in(_, _, T).  list_to_rbtree([a-_], T), rb_keys(T, _).
list_to_rbtree([a-_], T), rb_visit(T, _).  list_to_rbtree([a-_], T), rb_size(T, _).
rb_new(T), rb_insert(T, a, _, _).  rb_new(T), rb_insert_new(T, a, _, _).
list_to_rbtree([a-_], T), rb_update(T, a, _, _).  list_to_rbtree([a-_, b-_], T), rb_delete(T, a, _).
list_to_rbtree([a-_, b-_], T), rb_delete(T, a, _, _).
empty_nb_set(S), add_nb_set(f(_), S).  empty_nb_set(S), add_nb_set(f(X, X), S, _).
rb_new(T), nb_rb_insert(T, a, f(_)).  ht_new(T), ht_put(T, a, f(_)).  ht_new(T), ht_put_new(T, a, _).
ht_new(T), ht_put(T, a, _, _, _).  ht_new(T), ht_put(T, a, f(_)), ht_update(T, a, _, _).
ht_new(T), ht_put(T, a, f(_)), ht_del(T, a, _).  ht_new(T), ht_put(T, a, f(_)), ht_get(T, a, _).

empty_heap(_).  singleton_heap(_, 1, _).  list_to_heap([1-_, _-a], _).
list_to_heap([1-_, 2-_], H), heap_to_list(H, _).  list_to_heap([1-_], H), add_to_heap(H, _, _, _).
list_to_heap([1-_], H), merge_heaps(H, H, _).  list_to_heap([1-_, 2-_], H), get_from_heap(H, _, _, _).
list_to_heap([1-_], H), min_of_heap(H, _, _).  list_to_heap([1-_], H), heap_size(H, _).
lazy_findall(X, pick(X), L), L = [_, _|_].  lazy_list(step, [], L), L = [_|_].

is_ordset([_, a]).  ord_empty(_).  ord_seteq([X], [X]).  list_to_ord_set([a, _], _).
ord_memberchk(X, [X, a]).  ord_subset([X], [X, a]).  ord_intersect([X], [X, a]).
ord_disjoint([_], [a]).  ord_add_element([a], _, _).  ord_del_element([X, a], X, _).
ord_selectchk(X, [X, a], _).  ord_union([[_], [a]], _).  ord_union([_], [a], _).
ord_union([a], [_], _, _).  ord_subtract([X, a], [X], _).  ord_symdiff([X, a], [X, b], _).
ord_intersect([X], [X, a], _).  ord_intersection([[X], [X, a]], _).
ord_intersection([X], [X, a], _).  ord_intersection([X], [X, f(_)], _, _).

add_edges([a-[]], [a-_], _).  add_vertices([a-[]], [_], _).  complement([a-[], f(_)-[]], _).
compose([a-[a]], [a-[a]], _).  del_edges([a-[a]], [a-a], _).  del_vertices([a-[], b-[]], [a], _).
edges([a-[_]], _).  neighbors(a, [a-[_]], _).  neighbours(a, [a-[_]], _).
reachable(a, [a-[b], b-[]], _).  top_sort([a-[b], b-[]], _).  transitive_closure([a-[b], b-[]], _).
transpose_ugraph([a-[b], b-[]], _).  ugraph_union([a-[]], [_-[]], _).  vertices([_-[]], _).
vertices_edges_to_ugraph([_], [a-_], _).

must_be(atom, a).  must_be(atomic, a).  must_be(between(1, 2), 1).  must_be(boolean, true).
must_be(callable, f(_)).  must_be(char, a).  must_be(chars, [a]).  must_be(codes, [0'a]).
must_be(compound, f(_)).  must_be(dict, _{a: _}).  must_be(float, 1.5).  must_be(ground, f(a)).
must_be(integer, 1).  must_be(list, [_]).  must_be(list(var), [_]).  must_be(list(integer), [1]).
must_be(nonneg, 1).  must_be(nonvar, f(_)).  must_be(number, 1).  must_be(oneof([a, _]), a).
must_be(pair, _-_).  must_be(positive_integer, 1).  must_be(string, "a").  must_be(text, [a]).
must_be(var, _).  must_be(any, _).  must_be(list_or_partial_list, [a|_]).  is_of_type(list, [_]).
catch(type_error(a, f(X, X)), _, true).

option(a(_), [b(1), a(f(_))]).  option(a(_), [a = f(_)]).  option(a(_), _{a: f(_)}).
option(a(_), [b(1)], f(_)).  select_option(a(_), [a(_), b(_)], _).
select_option(a(_), _{a: _, b: _}, _).  select_option(a(_), [b(_)], _, f(_)).
merge_options([a(_)], [a(1), b = _], _).  dict_options(_{a: _}, _).  dict_options(_, [a(_)]).

aggregate_all(count, pick(_), _).  aggregate_all(sum(X), entry(j, X), _).
aggregate_all(max(X), entry(j, X), _).  aggregate_all(min(1, X), pick(X), _).
aggregate_all(bag(X), pick(X), _).  aggregate_all(set(X-_), pick(X), _).
aggregate_all(r(count, bag(X)), pick(X), _).  aggregate_all(bag(X), K, entry(K, X), _).
aggregate(count, X^entry(_, X), _).  aggregate(bag(X), entry(_, X), _).
aggregate(bag(X), X, entry(_, X), _).
foreach(member(X, [f(_), f(a)]), same(X, _)).  foreach(member(X, [a, b]), dif(X, _)).
call_nth(pick(_), _).  distinct(pick(_)).  distinct(X, entry(X, _)).  reduced(pick(_)).
reduced(X, entry(X, _), []).  limit(2, pick(_)).  offset(1, pick(_)).
order_by([asc(X)], entry(X, _)).  group_by(K, V, entry(K, V), _).  assertion(pick(_)).

contains_term(f(_), g(f(_))).  sub_term(_, f(_, a)).  T = f(_), sub_term_shared_variables(T, T-T, _).
subsumes(f(_), f(g(_))).  same_functor(f(_), _).  same_functor(f(_), _, _).
same_functor(f(_), _, _, _).  mapargs(twice, f(_, a), _).
random_member(_, [f(_)]).  random_perm2(_, a, _, _).  random_permutation([_, a], _).
random_select(_, [_, a], _).  random_subseq([_, a], _, _).
predsort(order, [_, f(_), b], _).  locale_sort([b, a], _).

call([X]>>bind(X), _).  call([X, Y]>>twice(X, Y), _, _).  call({Y}/[X]>>wrap(X, Y), _).
call([X]>>wrap(X), _, _).  call({X}/wrap(X), _).  []>>bind(_).  {X}/bind(X).
maplist([X, f(X, _)]>>true, [_, a], _).

freeze(_, bind(_)).  freeze(X, wrap(X, _)), X = g(_).  freeze(X, same(_, _)), bind(X).
freeze(X, same(Y, Z)), copy_term(X-Y-Z, A-_-_), A = a.
when(ground(X), wrap(X, _)), X = a.  when(nonvar(f(_)), bind(_)).  when(?=(X, Y), same(_, _)), X = Y.
dif(_, f(_)).  dif(X, a), unless_a(X, _).  dif(X, f(_)), frozen(X, _).
dif(X, f(_)), copy_term(X, _, _).  copy_term(f(X, X), _, _).  call_residue_vars(dif(_, _), _).
reset(( wrap(X, _), shift(X), bind(X) ), _, _).  reset(( shift(a), pick(_) ), _, K), call(K).
setup_call_cleanup(bind(X), wrap(X, _), pick(_)).  call_cleanup(pick(X), wrap(X, _)), !.
setup_call_catcher_cleanup(true, bind(_), _, true).  call_cleanup(bind(_), _, true).

with_mutex(m, pick(_)).  notrace(pick(_)).  sig_atomic(pick(_)).  snapshot(pick(_)).
transaction(pick(_)).  transaction(pick(X), wrap(X, _), m).  call_dcg(item(_), [_], _).
call_with_depth_limit(pick(_), 9, _).  call_with_inference_limit(pick(_), 99, _).
call_with_time_limit(9, pick(_)).  call_time(pick(_), _).  findnsols(2, X, pick(X), _).
findnsols(2, X, pick(X), _, _).  @(pick(_), user).  apply(wrap(_), [_]).  on_exception(_, pick(_), true).
engine_create(X, pick(X), _).  initialization(pick(_), now).

is_dict(_{a: _}, _).  get_dict(_, _{a: f(_)}, _).  get_dict(a, _{a: _}, _, _, _).
del_dict(a, _{a: _, b: _}, _, _).  select_dict(_{a: _}, _{a: f(_), b: _}, _).
put_dict([b = _], _{a: _}, _).  put_dict(b, _{a: _}, f(_), _).  dict_create(_, _, [a = _]).
dict_pairs(_{a: _}, _, _).  dict_pairs(_, _, [a-_]).  D = t{a: 1}, b_set_dict(a, D, f(_)).
D = t{a: 1}, nb_set_dict(a, D, f(_)).  D = t{a: 1}, nb_link_dict(a, D, f(_)).
'.'(_{a: f(_)}, a, _).  '.'(_{a: f(_)}, get(b, _), _).  '.'(t{a: _}, put(b/c, _), _).
'.'(t{a: t{b: f(_)}}, get(a/b), _).  '.'(t{a: t{b: f(_)}}, get(a/b, _), _).  '.'(t{a: _}, put(t{b: _}), _).

'C'([_|_], _, _).  '$skip_list'(_, [_|_], _).  compound_name_arguments(f(_, a), _, _).
compound_name_arguments(_, f, []).  nonground(f(_), _).  term_singletons(f(X, X, _), _).
unifiable(f(X, X), f(_, g(_)), _).  term_variables(f(_, _), _, _).
sort(0, @>=, [_, a], _).  sort(1, @<, [a-_, a-_], _).
term_to_atom(f(X, X), _).  term_string(f(X, X), _).  term_string(f(X), _, [variable_names(['X' = X])]).
format(atom(_), "~w", [_]).  format(codes(_, _), "~w", [a]).  format(output, "~w", [_]).
format_time(atom(_), '%Y', 0).  format_time(chars(_, _), '%Y', 0, posix).
normalize_space(string(_), " a").  with_output_to(string(_), pick(_)).
absolute_file_name('text.txt', _, [access(read)]).  absolute_file_name('text.txt', [], _).
read_file_to_codes('text.txt', _, []).  read_file_to_codes('text.txt', _, [tail(_)]).

intercept(send_signal(f(_)), f(X), bind(X)).  intercept(send_signal(a), a, bind, _).
intercept_all(X, send_signal(f(_)), f(X), _).  meta_options(bind, [a(_), b(1)], _).
concurrent(2, [pick(_), bind(_)], []).  first_solution(X, [pick(X)], []).
is_of_type(list(integer), [1]).  is_of_type(pair, _-a).  must_be(boolean, true).  must_be(chars, [a]).
_ is 1 + 2 * 3.  _ is round(inf).  _ is 2 ^ -1.  _ is max(1, 1.0).  _ is 7 // 2 - 0.5.  _ is sign(-2.0).

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
eos([], _).  remainder(_, [_], _).  string(_, [_, a], _).  string_without([0'b], _, [0'a, 0'b], _).
blank([32|_], _).  blanks([32|_], _).  blanks_to_nl([32, 10|_], _).  white([32|_], _).
whites([32|_], _).  eol([10|_], _).  digit(_, [0'1|_], _).  digits(_, [0'1, 0'a|_], _).
nonblank(_, [0'a|_], _).  nonblanks(_, [0'a, 32|_], _).  xdigit(_, [0'a|_], _).
xdigits(_, [0'a, 32|_], _).  xinteger(_, [0'a, 32|_], _).  integer(_, [0'1, 32|_], _).
float(1.5, _, _).  number(1, _, _).  atom(a, _, _).  alpha_to_lower(_, [0'A|_], _).
prolog_var_name(_, [0'A, 32|_], _).
phrase_from_file(( [_], remainder(_) ), 'text.txt').
optional(item(a), [], [_], _).  sequence(item, _, [_, a], _).  sequence(item, [a], _, [_, a, _], _).
sequence([a], item, [b], [a], [_], _, _).  foreach(member(X, [a, _]), item(X), _, _).
foreach(member(X, [a, b]), item(X), item(_), _, _).

functor(f(_), _, _).  compound_name_arity(f(_), _, _).  arg(_, f(_, a), _).  f(_, a) =.. _.
copy_term(f(X, X, _), _).  duplicate_term(f(_), _).  term_variables(f(X, X), _).  length([_], _).
sort([_, a], _).  msort([_, a], _).  keysort([b-_, a-_], _).  strip_module(m:f(_), _, _).
compare(_, _, a).  unify_with_occurs_check(f(_), f(g(_))).  f(_) \= a.  f(X) == f(X).  _ \== a.
is_list([_]).  callable(f(_)).  findall(X, pick(X), _).  findall(X, pick(X), _, _).
bagof(V, entry(_, V), _).  setof(V, K^entry(K, V), _).  forall(pick(X), wrap(X, _)).
catch(throw(f(X, X)), _, true).  phrase(item(_), [_|_], _).  clause(fact(_, _), _).
T = f(a), setarg(1, T, g(_)).  T = f(a), nb_setarg(1, T, g(_)).
T = f(a), nb_linkarg(1, T, g(_)).  copy_term_nat(f(X, X), _).  phrase(item(_), [_]).
var(_).  nonvar(f(_)).  ground(f(a)).  atom(a).  atomic(a).  number(1).  integer(1).  float(1.5).
rational(1r3).  compound(f(_)).  f(X, _) = f(a, X).  true.  otherwise.  fail.  false.  only(!).  only($).
[(pick(X), wrap(X, _))].  ( pick(_) ; bind(_) ).  '|'(pick(_), bind(_)).  ( pick(X) -> wrap(X, _) ).
( pick(X) *-> wrap(X, _) ).  \+ bind(b).  not(bind(b)).  once(pick(_)).  ignore(pick(_)).  $(bind(_)).
user:pick(_).  call(pick(_)).  call(pick, _).  call(step, _, _, _).  call(step, _, _, _, _).  call(step, _, _, _, _, _).
call(step, _, _, _, _, _, _).  call(ok, _, _, _, _, _, _, _).  catch_with_backtrace(throw(f(X, X)), _, true).
assert(spare(f(_))).  asserta(spare(f(_))).  assertz(spare(f(_))).  assert(spare(f(_)), _).
asserta(spare(f(_)), _).  assertz(spare(f(_)), _).
opened((retractall(spare(_)), assertz(spare(f(X, X))), retract(spare(_)))).
opened(throw(a)).  type_error(a, _).  domain_error(a, _).  existence_error(a, _).  existence_error(a, _, _).
instantiation_error(_).  uninstantiation_error(a).  permission_error(a, b, _).  representation_error(a).
resource_error(a).  syntax_error(a).

foldl(step, [_], [a], [_], [b], [], _).  scanl(step, [_], [a], [_], [b], [], _).
>>([], bind(_)).  >>([X], bind(X), _).  >>([X, Y], twice(X, Y), _, _).  >>([X], step(X), _, _, _).
>>([_], ok, _, _, _, _).  >>([_], ok, _, _, _, _, _).  >>([_], ok, _, _, _, _, _, _).
>>([_], ok, _, _, _, _, _, _, _).  /({X}, wrap(X), _).  /({}, twice, _, _).  /({}, step, _, _, _).
/({}, step, _, _, _, _).  /({}, step, _, _, _, _, _).  /({}, step, _, _, _, _, _, _).
/({}, ok, _, _, _, _, _, _, _).
lazy_findall(X, pick(X), _).  lazy_findall(2, X, pick(X), _).  lazy_list(item(a), _).  lazy_list(step, [], _).
stream_to_lazy_list(input, _).  phrase_from_stream(( [_], remainder(_) ), input).
phrase_from_file(( [_], remainder(_) ), 'text.txt', []).
integer(1, _, _).  xinteger(1, _, _).  digit(0'1, _, _).
rb_new(T), nb_rb_insert(T, a, b), nb_rb_get_node(T, a, N), nb_rb_set_node_value(N, f(_)).
nb_intercept_all(X, send_signal(f(_)), f(X), _).  send_silent_signal(f(_)).
'$notrace'(pick(_)).  call_cleanup(pick(X), wrap(X, _)).  time(pick(_)).  only(tabled_call(user:pick(_))).
not_exists(bind(b)).  only(transaction(user:pick(_), [])).  only(undo(pick(_))).  engine_create(X, pick(X), _, []).
reset(( shift(a), pick(_) ), _, call_continuation(Frames)), call_continuation(Frames).
opened(thread_create(pick(_), _)).  opened(thread_create(pick(_), _, [detached(true)])).
only(thread_wait(pick(_), [])).  opened(thread_update(pick(_), [])).  opened(thread_idle(pick(_), short)).
opened(thread_signal(main, pick(_))).  only(thread_at_exit(pick(_))).  only(thread_initialization(pick(_))).
only(at_halt(pick(_))).  only(initialization(pick(_))).  only(on_signal(usr1, _, ok)).
only(prolog_listen(spare/1, ok)).  only(prolog_listen(spare/1, ok, [])).
list_to_assoc([a-1], T), put_assoc(b, T, _, _).  list_to_rbtree([a-1], T), numbervars(T), rb_lookup(a, _, T).
list_to_rbtree([a-1], T), numbervars(T), rb_insert(T, b, _, _).
