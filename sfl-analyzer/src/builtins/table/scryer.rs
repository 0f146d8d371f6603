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
    sig("chars_si", "G", "n"),
    sig("get_atts", "ww", ""),
    sig("integer_si", "G", "n"),
    sig("list_max", "gg", ""),
    sig("list_min", "gg", ""),
    sig("list_si", "N", "n"),
    sig("put_atts", "ww", ""),
];
