//! Arithmetic.

use super::{Signature, sig};

pub(super) const SIGNATURES: &[Signature] = &[
    sig("<", "GG", "gg"),
    sig("=:=", "GG", "gg"),
    sig("=<", "GG", "gg"),
    sig("=\\=", "GG", "gg"),
    sig(">", "GG", "gg"),
    sig(">=", "GG", "gg"),
    sig("between", "GGg", "nn_"),
    sig("bounded_number", "ggG", "__n"),
    sig("current_arithmetic_function", "l", ""),
    sig("divmod", "GGgg", "nn__"),
    sig("float_class", "Gg", "n_"),
    sig("float_parts", "Gggg", "n___"),
    sig("is", "gG", "_g"),
    sig("nth_integer_root_and_remainder", "GGgg", "nn__"),
    sig("plus", "ggg", "nn_|n_n|_nn"),
    sig("random_property", "g", ""),
    sig("rational", "Ggg", ""),
    sig("set_random", "N", "n"),
    sig("succ", "gg", "n_|_n"),
];
