//! Abstract unification.

/// An abstract unification operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// The operator with the independence check.
    Classic,
    /// Definition 3.2.
    Amgu1,
    /// Definition 4.2.
    Amgu2,
    /// Definition 5.1.
    Amgu3,
    /// amgu1 over Filé's decomposition.
    Decomposed,
    /// amgu3 with fewer new groups.
    #[default]
    Refined,
}
