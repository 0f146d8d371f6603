//! Scryer Prolog, where its names or meanings are its own.

use super::{Dialect, Signature};

const fn sig(name: &'static str, effects: &'static str, needs: &'static str) -> Signature {
    Signature::new(name, effects, needs).of(Dialect::Scryer)
}

pub(super) const SIGNATURES: &[Signature] = &[
    sig("atom_si", "G", "n"),
    sig("atomic_si", "G", "n"),
    sig("bb_b_put", "Gw", ""),
    sig("bb_get", "Gw", ""),
    sig("bb_put", "G_", ""),
    sig("character_si", "G", "n"),
    sig("chars_si", "G", "n"),
    sig("chars_utf8bytes", "gg", ""),
    sig("file_exists", "G", ""),
    sig("get_atts", "ww", ""),
    sig("get_n_chars", "Ggg", ""),
    sig("integer_si", "G", "n"),
    sig("list_max", "ss", ""),
    sig("list_min", "ss", ""),
    sig("list_si", "N", "n"),
    sig("maplist", "7sssssss", ""),
    sig("maplist", "8ssssssss", ""),
    sig("path_segments", "gg", ""),
    sig("process_create", "Nll", ""),
    sig("process_kill", "l", ""),
    sig("process_wait", "lg", ""),
    sig("process_wait", "lgl", ""),
    sig("put_atts", "ww", ""),
    sig("random_integer", "GGg", "nn_"),
    sig("read_from_chars", "Ga", "g_"),
    sig("trie_insert", "www", ""),
    sig("trie_lookup", "www", ""),
    sig("trie_new", "w", ""),
    sig("write_term_to_chars", "_Ng", "_n_"),
];
