% The built-ins that change the state of the system. The rules of signatures.pl hold.

:- open('own.pl', write, Out), write(Out, ':- module(own, [own/1]). own(_).'), close(Out).
:- open_string(":- table tabled/1. tabled(b). :- table spare_table/1. spare_table(a).", In), load_files(own_table, [stream(In)]).
:- assertz(user:resource(own, 'text.txt')).

opened([[own]]).  opened(consult(own)).  opened(ensure_loaded(own)).  opened(load_files(own)).
opened(load_files(own, [])).  opened(use_module(own)).  opened(use_module(own, [own/1])).
opened(reexport(own)).  opened(reexport(own, [own/1])).  opened(autoload(own)).
opened(autoload(own, [own/1])).  only(qcompile(own)).  only(qcompile(own, [])).
opened(source_file_property(_, modified(_))).  opened(import(own:own/1)).  opened(export(bind/1)).
only(require(member/2)).  only(expects_dialect(swi)).
only(make_directory(folder)).  only(make_library_index(folder)).  only(make_library_index(folder, ['*.pl'])).
only(unload_file(own)).  only(autoload_path(folder)).  only(attach_packs(folder)).  only(attach_packs(folder, [])).  reload_library_index.

dynamic(d/1).  dynamic([d/2], []).  discontiguous(d/1).  multifile(d/3).  public(d/1).  volatile(d/1).
thread_local(d/4).  opened(det(d/5)).  opened(non_terminal(d/6)).  opened(noprofile(d/1)).
opened(meta_predicate(d(0, ?, ?, ?, ?, ?, ?))).  opened(module_transparent(d/8)).  mode(d(+)).
abolish(d/2).  abolish(d, 2).  opened((assertz(e(_)), copy_predicate_clauses(e/1, copy/1))).
only((assertz(c(_)), compile_predicates([c/1]))).  only(redefine_system_predicate(spare:nl)).
only((\+ \+ wrap_predicate(d(_), own, W, W), unwrap_predicate(d/1, own))).
opened(add_import_module(spare, lists, end)).  only(delete_import_module(spare, lists)).
only(module(user)).  only(set_module(spare:class(user))).
opened(table(t/1)).  only(untable(spare_table/1)).  abolish_module_tables(user).  abolish_monotonic_tables.
abolish_nonincremental_tables.  abolish_nonincremental_tables([]).  abolish_private_tables.
abolish_shared_tables.  abolish_table_subgoals(tabled(_)).  tabled(_), current_table(tabled(_), _).
answer_count_restraint.  radial_restraint.  only(tnot(tabled(a))).  opened(verbose_expansion(_)).

only(copy_file('text.txt', 'copy.txt')).  only(rename_file('copy.txt', 'moved.txt')).
only(link_file('moved.txt', 'link.txt', symbolic)).  read_link('link.txt', _, _).
only(set_time_file('moved.txt', [modified(_)], [])).  only(delete_file('moved.txt')).
only(make_directory_path('outer/inner')).  only(delete_directory('outer/inner')).
only(delete_directory_contents(outer)).  only(delete_directory_and_contents(outer)).
only(working_directory(_, '.')).  opened(tmp_file(a, _)).  opened(tmp_file_stream(text, _, _)).
expand_file_search_path(library(a), _).  current_resource(own, _).  opened(open_resource(own, _)).
opened(open_resource(own, _, [])).  opened(setenv('SPARE', a)).  opened(unsetenv('SPARE')).
only(protocol('protocol.txt')).  only(noprotocol).  only(protocola('protocol.txt')).
only((protocol('protocol.txt'), protocolling(_))).
only(noprotocol).  opened((open('cut.txt', write, S), set_end_of_stream(S))).  prompt1(a).
wait_for_input([input], _, 0).  only(format_predicate(0'y, ok(_, _))).  current_format_predicate(_, _).

set_random(seed(1)).  getrand(_).  only((getrand(S), setrand(S))).  opened((repeat, maybe)).
only(debug).  only(nodebug).  only(notrace).  debug(own).  opened(debug_message_context(-(thread))).
list_debug_topics.  only(listing(wrap/2, [])).  statistics.  opened(unknown(X, X)).
opened(leash(+call)).  opened(visible(+call)).  only(prolog_skip_level(_, very_deep)).
only((prolog_current_frame(F), prolog_frame_attribute(F, level, _))).
only((prolog_current_choice(C), prolog_choice_attribute(C, type, _))).
only(garbage_collect_atoms).  only(garbage_collect_clauses).  only(trim_heap).  opened(gc_file_search_cache(1)).
only(set_prolog_gc_thread(false)).  only(set_prolog_stack(global, min_free(256))).
only(known_licenses).  only(license).  only(license(bsd)).  only(license(bsd, spare)).
only(version).  only(version(spare)).  only(print_toplevel_variables).  only(initialize).
current_signal(_, _, _).  only(prolog_alert_signal(_, usr2)).  opened(prolog_unlisten(abort, ok)).
only(profiler(_, false)).  only(reset_profiler).
opened(sig_block(ok)).  opened(sig_unblock(ok)).  sig_pending(_).  sig_remove(ok, _).

engine_create(_, true, _), current_engine(_).
opened((message_queue_create(Q), message_queue_set(Q, max_size(1)))).
  mutex_create(M), mutex_destroy(M).
mutex_create(M), mutex_lock(M).  mutex_create(M), mutex_lock(M), mutex_unlock(M).  mutex_unlock_all.
only(mutex_statistics).  only(thread_setconcurrency(_, 0)).
only((thread_create(true, T), thread_detach(T))).  only((thread_create(true, T), thread_join(T))).
only((thread_send_message(main, f(X, X)), thread_peek_message(_))).
only((thread_send_message(main, f(X, X)), thread_get_message(_))).
only((message_queue_create(Q), thread_send_message(Q, f(X, X)), thread_get_message(Q, _))).
opened((message_queue_create(Q), thread_send_message(Q, f(X, X)), thread_get_message(Q, _, [timeout(0)]))).

% The internal predicates. One that trusts its arguments gets none from the pool.
'$append'([_], [a], _).  '$last'([a, _], _).  '$member'(_, [a, _]).  '$seek_list'(1, [a, _], _, _).
'$factorize_term'(f(g(X), g(X)), _, _).  '$filled_array'(_, f, 2, g(_)).  '$term_size'(f(_), 9, _).
'$free_variable_set'(X^f(X, _), _, _).  '$is_char'(a).  '$is_char_code'(1).  '$is_char_list'([a], _).
'$is_code_list'([1], _).  '$pi_head'(f/1, _).  opened('$atom_references'(a, _)).
opened('$c_current_predicate'(_, user:wrap(_, _))).  opened('$clausable'(wrap/2)).
only('$cmd_option_val'(goals, _)).  '$current_source_module'(_).  '$current_typein_module'(_).
opened('$find_predicate'(wrap/2, _)).  opened('$flushed_predicate'(wrap(_, _))).
opened('$get_predicate_attribute'(wrap(_, _), defined, _)).  opened('$in_library'(member, 2, _)).
opened('$predicate_property'(defined, user:wrap(_, _))).  only('$set_source_module'(user)).
only('$set_source_module'(_, user)).  only('$set_typein_module'(user)).  only('$style_check'(S, S)).
only('$visible'(V, V)).  opened('$time_source_file'(_, _, _)).  only('$define_predicate'(wrap(_, _))).
only('$set_predicate_attribute'(d(_), trace, true)).  only('$hide'(d/1)).
opened('$eval_when_condition'(nonvar(_), _)).  only('$tbl_trienode'(_)).
opened('$find_library'(user, member, 2, _, _)).  only(('$push_input_context'(spare), '$pop_input_context')).
opened((clause(fact(_, _), _, R), '$xr_member'(R, _))).  only('$fetch_vm'(wrap(_, _), 0, _, _)).

