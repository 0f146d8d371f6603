//! The choices that steer the solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub operator: sfl_unify::Operator,
    pub early_pruning: bool,
    /// Pos alone, in place of sharing × Pos.
    pub pos_only: bool,
    /// No variable is bound to a functor, so every equation goes through the operator.
    pub flat: bool,
    /// Record the state between the goals of each clause.
    pub points: bool,
    /// Record what the checks need.
    pub evidence: bool,
    /// Record which unifications may build a cyclic term.
    pub occurs_check: bool,
    /// Once it is set the solver stops soon, and its result must be thrown away.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Settings {
    pub fn is_cancelled(&self) -> bool {
        (self.cancel.as_ref()).is_some_and(|flag| flag.load(Ordering::Relaxed))
    }
}
