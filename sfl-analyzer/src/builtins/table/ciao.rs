//! Ciao, where its names or meanings are its own.

use super::{Dialect, Signature};

const fn sig(name: &'static str, effects: &'static str, needs: &'static str) -> Signature {
    Signature::new(name, effects, needs).of(Dialect::Ciao)
}

pub(super) const SIGNATURES: &[Signature] = &[
    sig("atm", "g", ""),
    sig("atom_number", "gGg", ""),
    sig("attach_attribute", "ww", ""),
    sig("cgoal", "l", ""),
    sig("current_infixop", "gggg", ""),
    sig("current_postfixop", "ggg", ""),
    sig("current_prefixop", "ggg", ""),
    sig("detach_attribute", "_", ""),
    sig("display_string", "G", ""),
    sig("flt", "g", ""),
    sig("get_attribute", "ww", ""),
    sig("getct", "gg", ""),
    sig("getct1", "gg", ""),
    sig("gnd", "g", ""),
    sig("int", "g", ""),
    sig("list", "1s", ""),
    sig("nnegint", "g", ""),
    sig("num", "g", ""),
    sig("number_codes", "gGg", ""),
    sig("pop_prolog_flag", "G", ""),
    sig("push_prolog_flag", "G_", ""),
    sig("srandom", "_", ""),
    sig("struct", "l", ""),
    sig("term", "s", ""),
    sig("type", "ss", ""),
    sig("update_attribute", "ww", ""),
    sig("use_package", "N", ""),
];
