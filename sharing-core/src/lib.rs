#![doc = include_str!("../README.md")]

mod canonical;
mod closure;
mod decomposition;
mod error;
mod iteration;
mod list;
mod narrow;
mod notation;
mod packed;
mod sharing;
#[cfg(feature = "serde")]
mod stored;
mod unions;
mod var_set;
mod wide;
mod widening;

pub use error::{Error, OverBudget};
pub use iteration::{Members, Variables};
pub use narrow::Narrow;
pub use packed::Packed;
pub use sharing::Sharing;
pub use unions::Unions;
pub use var_set::VarSet;
pub use wide::Wide;
pub use widening::Outcome;
