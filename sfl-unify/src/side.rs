//! What an operator needs to know of a term.

use crate::{Error, VarSet};

/// A side of an equation: a term's variables, which of them repeat, and whether it is a variable.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Side<G> {
    vars: G,
    repeated: G,
    variable: Option<usize>,
}

impl<G: VarSet> Side<G> {
    /// The term that is this variable.
    ///
    /// # Errors
    /// If the variable is out of range.
    #[inline]
    pub fn variable(variable: usize) -> Result<Self, Error> {
        Ok(Self {
            vars: G::singleton(variable)?,
            repeated: G::default(),
            variable: Some(variable),
        })
    }

    /// A term that is no variable, in which `vars` occur, and `repeated` may occur more than once.
    /// A constant has no variables. A repeated variable need not be listed in `vars` too.
    #[inline]
    pub fn compound(mut vars: G, repeated: G) -> Self {
        vars.union_with(&repeated);
        Self {
            vars,
            repeated,
            variable: None,
        }
    }

    /// var(t).
    #[inline]
    pub fn vars(&self) -> &G {
        &self.vars
    }

    /// The variables that may occur more than once.
    #[inline]
    pub fn repeated(&self) -> &G {
        &self.repeated
    }

    /// The variable that the term is, if it is one.
    #[inline]
    pub fn as_variable(&self) -> Option<usize> {
        self.variable
    }
}
