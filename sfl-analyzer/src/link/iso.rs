//! The predicates of the standard, which SWI-Prolog does not let a program define.

/// Without those that are a [`Primitive`](crate::builtins::Primitive).
pub(crate) fn is_iso(name: &str, arity: usize) -> bool {
    let arities: &[usize] = match name {
        "repeat" => &[0],
        "nl" | "flush_output" | "at_end_of_stream" => &[0, 1],
        "abolish"
        | "retractall"
        | "current_predicate"
        | "acyclic_term"
        | "current_input"
        | "current_output"
        | "set_input"
        | "set_output"
        | "dynamic"
        | "discontiguous"
        | "multifile"
        | "initialization"
        | "thread_self"
        | "thread_detach"
        | "mutex_destroy"
        | "mutex_lock"
        | "mutex_trylock"
        | "mutex_unlock"
        | "message_queue_destroy" => &[1],
        "get_byte"
        | "get_char"
        | "get_code"
        | "peek_byte"
        | "peek_char"
        | "peek_code"
        | "put_byte"
        | "put_char"
        | "put_code"
        | "read"
        | "write"
        | "writeq"
        | "write_canonical"
        | "close"
        | "thread_peek_message" => &[1, 2],
        "is"
        | "=:="
        | "=\\="
        | "<"
        | ">"
        | "=<"
        | ">="
        | "@<"
        | "@>"
        | "@=<"
        | "@>="
        | "atom_chars"
        | "atom_codes"
        | "atom_length"
        | "char_code"
        | "number_chars"
        | "number_codes"
        | "char_conversion"
        | "current_char_conversion"
        | "subsumes_term"
        | "current_prolog_flag"
        | "set_prolog_flag"
        | "predicate_property"
        | "stream_property"
        | "set_stream_position"
        | "thread_signal"
        | "thread_send_message"
        | "thread_property"
        | "with_mutex"
        | "mutex_create"
        | "mutex_property"
        | "message_queue_create"
        | "message_queue_property" => &[2],
        "read_term" | "write_term" => &[2, 3],
        "atom_concat" | "op" | "current_op" | "numbervars" | "thread_create" => &[3],
        "thread_get_message" => &[1, 2, 3],
        "open" => &[3, 4],
        "sub_atom" => &[5],
        _ => &[],
    };
    arities.contains(&arity)
}

/// Whether SWI-Prolog compiles a goal in line, and so passes over the program's own definition
/// without a word.
pub(crate) fn is_inlined(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("string" | "rational", 1) | ("$", 0 | 1) | ("@", 2) | ("call", 9..)
    )
}
