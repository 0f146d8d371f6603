//! SICStus Prolog, where its names or meanings are its own.

use super::{Dialect, Signature};

const fn sig(name: &'static str, effects: &'static str, needs: &'static str) -> Signature {
    Signature::new(name, effects, needs).of(Dialect::Sicstus)
}

pub(super) const SIGNATURES: &[Signature] = &[
    sig("bb_delete", "Gw", ""),
    sig("bb_get", "Gw", ""),
    sig("bb_put", "G_", ""),
    sig("bb_update", "Gss", ""),
    sig("fileerrors", "", ""),
    sig("gc", "", ""),
    sig("get_atts", "ww", ""),
    sig("is_mutable", "N", ""),
    sig("keys_and_values", "sss", ""),
    sig("nofileerrors", "", ""),
    sig("nogc", "", ""),
    sig("nonmember", "__", ""),
    sig("prolog_flag", "gss", ""),
    sig("put_atts", "ww", ""),
    sig("remove_dups", "ss", ""),
    sig("restore", "G", ""),
    sig("save_program", "G", ""),
    sig("ttyget", "g", ""),
    sig("ttyget0", "g", ""),
    sig("ttynl", "", ""),
    sig("ttyput", "G", ""),
    sig("ttyskip", "G", ""),
    sig("ttytab", "G", ""),
];
