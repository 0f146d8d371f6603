//! The predicates that every system has.

/// Whether ISO Prolog, with its corrigenda, defines `name/arity`. Primitives are left out.
pub(crate) fn is_standard(name: &str, arity: usize) -> bool {
    let arities: &[usize] = match name {
        "repeat" => &[0],
        "nl" | "flush_output" | "at_end_of_stream" => &[0, 1],
        "abolish" | "retractall" | "current_predicate" | "acyclic_term" => &[1],
        "current_input" | "current_output" | "set_input" | "set_output" => &[1],
        "get_byte" | "get_char" | "get_code" | "peek_byte" | "peek_char" | "peek_code" => &[1, 2],
        "put_byte" | "put_char" | "put_code" | "close" => &[1, 2],
        "read" | "write" | "writeq" | "write_canonical" => &[1, 2],
        "is" | "=:=" | "=\\=" | "<" | ">" | "=<" | ">=" | "@<" | "@>" | "@=<" | "@>=" => &[2],
        "atom_chars" | "atom_codes" | "atom_length" | "char_code" => &[2],
        "number_chars" | "number_codes" | "char_conversion" | "current_char_conversion" => &[2],
        "subsumes_term" | "current_prolog_flag" | "set_prolog_flag" => &[2],
        "stream_property" | "set_stream_position" => &[2],
        "read_term" | "write_term" => &[2, 3],
        "atom_concat" | "op" | "current_op" => &[3],
        "open" => &[3, 4],
        "sub_atom" => &[5],
        _ => &[],
    };
    arities.contains(&arity)
}
