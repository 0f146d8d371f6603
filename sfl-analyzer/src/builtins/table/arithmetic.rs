//! Arithmetic.

use super::words::*;
use super::{Signature, sig};

#[rustfmt::skip]
pub(super) const SIGNATURES: &[Signature] = &[
    sig("<", "GG", "gg").typed(&[EVAL, EVAL]),
    sig("=:=", "GG", "gg").typed(&[EVAL, EVAL]),
    sig("=<", "GG", "gg").typed(&[EVAL, EVAL]),
    sig("=\\=", "GG", "gg").typed(&[EVAL, EVAL]),
    sig(">", "GG", "gg").typed(&[EVAL, EVAL]),
    sig(">=", "GG", "gg").typed(&[EVAL, EVAL]),
    sig("between", "GGg", "nn_").typed(&[INT.or_error(), ATOMIC, INT]),
    sig("bounded_number", "ggG", "__n"),
    sig("current_arithmetic_function", "l", ""),
    sig("divmod", "GGgg", "nn__").typed(&[INT.or_error(), INT.or_error(), INT, INT]),
    sig("float_class", "Gg", "n_").typed(&[NUMBER, ATOM]),
    sig("float_parts", "Gggg", "n___").typed(&[NUMBER, NUMBER, INT, INT]),
    sig("is", "gG", "_g").typed(&[NUMBER, EVAL]),
    sig("nth_integer_root_and_remainder", "GGgg", "nn__").typed(&[INT.or_error(), INT.or_error(), INT, INT]),
    sig("plus", "ggg", "nn_|n_n|_nn").typed(&[NUMBER.or_error(), NUMBER.or_error(), NUMBER.or_error()]),
    sig("random_property", "g", ""),
    sig("rational", "Ggg", "").typed(&[NUMBER, INT, INT]),
    sig("set_random", "N", "n"),
    sig("succ", "gg", "n_|_n").typed(&[INT.or_error(), INT.or_error()]),
];
