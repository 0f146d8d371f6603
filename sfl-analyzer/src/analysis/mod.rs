//! The linked program to the calls and successes of its predicates.
//!
//! This is top-down, polyvariant abstract interpretation with a memo table: a predicate is solved
//! once for each abstract call pattern that reaches it, its *context*. The folders build on each
//! other in this order:
//!
//! 1. `ir` finds what selects a clause, and `effects` what its goals may do beside binding their
//!    arguments. Both come first, since they do not depend on how a predicate is called.
//! 2. `domain` has the lattices, `state` the abstract heap of a clause over them, and `transfer`
//!    what each goal does to that state.
//! 3. `solver` runs the clauses until the table is a fixpoint. Then `determinism` counts the answers
//!    of each context, which no other step needs.
//! 4. `results` is what is left when the domains are taken away. `transfer` writes its events.

mod budgets;
mod determinism;
mod domain;
mod effects;
mod environment;
mod ir;
mod results;
mod settings;
mod solver;
mod state;
mod step;
mod transfer;

pub(crate) use domain::{Kinds, Modes, Type, TypeTest};
pub use results::Determinism;
pub(crate) use results::*;
pub(crate) use settings::{Points, Settings, Trace};
pub(crate) use solver::{Memory, solve};
