#![doc = include_str!("../README.md")]

mod amgu;
mod call;
mod component;
mod config;
mod derived;
mod domain;
mod equation;
mod error;
mod explanation;
mod groundness;
mod lattice;
mod matching;
mod notation;
mod order;
mod pattern;
mod plain_term;
mod product;
mod protocol;
mod pruning;
mod refined;
mod side;
mod state;
#[cfg(feature = "serde")]
mod stored;
mod term;
mod whole;

pub use call::Link;
pub use component::Component;
pub use config::{Config, Operator};
pub use domain::Domain;
pub use error::Error;
pub use explanation::{Explanation, PruningExplanation};
pub use groundness::PosBudget;
pub use lattice::{Change, Lattice};
pub use pattern::{Pattern, ProductPattern};
pub use plain_term::{DeepTerm, PlainTerm};
pub use pos_bdd::{self, Pos};
pub use product::Product;
pub use protocol::Call;
pub use sharing_core::{self, Narrow, Outcome, Packed, Sharing, VarSet, Wide};
pub use side::Side;
pub use state::{Kind, State};
pub use term::{Term, Unifiable};
