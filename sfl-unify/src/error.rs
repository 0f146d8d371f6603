//! What can go wrong.

/// A misuse of a state. The operation that reports it has changed nothing.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The state does not have this variable.
    #[error("variable {0} is not declared")]
    Undeclared(usize),
    /// The variable was to be new, but the state has it.
    #[error("variable {0} is already declared")]
    Redeclared(usize),
    /// The variable is said to be free, yet it is in no group, which makes it ground.
    #[error("variable {0} is free but in no sharing group")]
    FreeAndGround(usize),
    /// No operator has this name.
    #[error("`{0}` is no operator; use classic, amgu1, amgu2, amgu3, decomposed or refined")]
    UnknownOperator(String),
    /// A variable is out of range, or a renaming is not injective.
    #[error(transparent)]
    Sharing(#[from] sharing_core::Error),
    /// A pattern is used for a call or a head with another number of arguments.
    #[error("the pattern has {found} arguments, not {expected}")]
    Arity {
        /// The arity of the call or the head.
        expected: usize,
        /// The arity of the pattern.
        found: usize,
    },
    /// A call or a head needs a spare variable for each argument, and the kind of set has too few.
    #[error(
        "{arguments} arguments need a variable each, beside the {variables} of the clause, \
         but this kind of set holds only {capacity}; use a wider one, such as `Packed` or `Wide`"
    )]
    #[non_exhaustive]
    NoRoom {
        /// The variables of the clause.
        variables: usize,
        /// The arity of the call or the head.
        arguments: usize,
        /// The variables that the set holds.
        capacity: usize,
    },
    /// A formula that may not be weakened passes a limit of [`pos_bdd`].
    #[error(transparent)]
    Formula(#[from] pos_bdd::Error),
    /// A text is no formula. Only `?` on a [`ParseError`](pos_bdd::ParseError) gives this.
    #[error(transparent)]
    Parse(#[from] pos_bdd::ParseError),
}

impl From<sharing_core::OverBudget> for Error {
    fn from(error: sharing_core::OverBudget) -> Self {
        Self::Sharing(error.into())
    }
}
