//! What the solver found, free of its domains, for the checks and the report to read.
//!
//! In go the [`Context`]s of all tables, each with the [`Event`]s of its clauses. `collect` joins
//! them for each predicate, and `unknowns` says what was called without being known. Out comes a
//! [`Solution`].

mod answers;
mod callers;
mod collect;
mod events;
mod evidence;
mod joins;
mod losses;
mod solution;
mod steps;
mod unknowns;

pub use answers::Determinism;
pub(crate) use answers::{ChoiceCause, ContextAnswers, Surplus};
pub(crate) use callers::{Callers, EventId};
pub(crate) use events::*;
pub(crate) use evidence::*;
pub(crate) use joins::{join_groundness, join_options};
pub(crate) use losses::LostFacts;
pub(crate) use solution::*;
pub(crate) use steps::*;
