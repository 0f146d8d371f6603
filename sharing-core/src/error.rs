//! What can go wrong.

/// A misuse of a set of variables or of a sharing set.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The representation has no room for this variable.
    #[error("variable {variable} is out of range: this set holds only variables below {capacity}")]
    OutOfRange {
        /// The variable that does not fit.
        variable: usize,
        /// The first number that does not fit.
        capacity: usize,
    },
    /// A renaming gives two variables one name.
    #[error("the renaming maps two variables to {0}")]
    NotInjective(usize),
    /// An exact answer does not fit the budget. Only `?` on an [`OverBudget`] gives this.
    #[error(transparent)]
    OverBudget(#[from] OverBudget),
}

/// An exact answer needs more groups, or more steps, than the budget allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the exact result does not fit the budget")]
pub struct OverBudget;
