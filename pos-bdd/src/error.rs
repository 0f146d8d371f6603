//! Why an operation has no result.

/// An operation passed one of the crate's limits. Its operands are left as they were.
///
/// A forward analysis can go on with a weaker formula, such as
/// [`Pos::ground_part`](crate::Pos::ground_part). A backward one needs a stronger demand, such as
/// [`Pos::ground_implicant`](crate::Pos::ground_implicant).
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The result would relate more than [`MAX_VARIABLES`](crate::MAX_VARIABLES) variables that are not ground.
    #[error("the formula relates more than {} variables", crate::MAX_VARIABLES)]
    TooManyVariables,
    /// The result would have more than [`MAX_NODES`](crate::MAX_NODES) nodes, or would take millions of steps.
    #[error("the formula is too complex")]
    TooComplex,
}
