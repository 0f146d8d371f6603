//! Arithmetic.

use super::{Builtin, row};

pub(super) const ROWS: &[Builtin] = &[
    row("<", "GG", "gg"),
    row("=:=", "GG", "gg"),
    row("=<", "GG", "gg"),
    row("=\\=", "GG", "gg"),
    row(">", "GG", "gg"),
    row(">=", "GG", "gg"),
    row("between", "GGg", "nn_"),
    row("bounded_number", "ggG", "__n"),
    row("current_arithmetic_function", "l", ""),
    row("divmod", "GGgg", "nn__"),
    row("float_class", "Gg", "n_"),
    row("float_parts", "Gggg", "n___"),
    row("is", "gG", "_g"),
    row("nth_integer_root_and_remainder", "GGgg", "nn__"),
    row("plus", "ggg", "nn_|n_n|_nn"),
    row("random_property", "g", ""),
    row("rational", "Ggg", ""),
    row("set_random", "N", "n"),
    row("succ", "gg", "n_|_n"),
];
