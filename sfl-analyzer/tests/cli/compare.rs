//! `sfl compare`.
