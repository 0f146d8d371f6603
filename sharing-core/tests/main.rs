//! All the tests in one binary, so that the generic code is compiled once.

mod budgets;
mod model;
#[cfg(feature = "serde")]
mod stored;
mod var_sets;
