#![doc = include_str!("../README.md")]

mod conjuncts;
mod connectives;
mod demand;
mod diagram;
mod effort;
mod error;
mod formula;
mod graphviz;
mod implicants;
mod parse;
mod print;
mod projection;
mod pruning;
#[cfg(feature = "serde")]
mod stored;
mod substitution;
mod table;
mod trim;
mod variables;

pub use diagram::{MAX_NODES, MAX_VARIABLES};
pub use error::Error;
pub use formula::Pos;
pub use parse::{ParseError, ParseErrorKind};
pub use pruning::Pruning;
