//! All the tests in one binary, so that the generic code is compiled once.

mod limits;
#[cfg(feature = "serde")]
mod stored;
mod text;
mod truth_tables;
