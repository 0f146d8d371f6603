//! Finding and decoding files.

pub(crate) mod discover;
pub(crate) mod input;
pub(crate) mod libraries;
pub(crate) mod texts;

pub(crate) use input::{Input, LoadOptions};
