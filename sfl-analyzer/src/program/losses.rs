//! The facts that are given away before the analysis starts.

use crate::program::{Place, PredId};

/// One cause for which predicates are taken to be called with anything, or to succeed in any way.
#[derive(Clone, Debug)]
pub(crate) struct LoaderLoss {
    /// The stable kind, such as `term-expansion`.
    pub kind: &'static str,
    pub place: Place,
    /// What is lost, and what would help.
    pub message: String,
    /// Sorted, and only the project's own.
    pub predicates: Vec<PredId>,
}
