//! What the operators need of the caller's own terms.

use crate::{Error, Side, VarSet};

/// A finite term whose variables are numbered.
pub trait Term {
    /// The variable that the term is, if it is one.
    fn as_variable(&self) -> Option<usize>;

    /// The direct subterms; none for a variable or a constant.
    fn arguments(&self) -> impl Iterator<Item = &Self>;

    /// The term as an operator sees it.
    ///
    /// # Errors
    /// If a variable is out of range.
    fn side<G: VarSet>(&self) -> Result<Side<G>, Error> {
        if let Some(variable) = self.as_variable() {
            return Side::variable(variable);
        }
        let (mut vars, mut repeated) = (G::default(), G::default());
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.as_variable() {
                Some(variable) if vars.contains(variable) => repeated.insert(variable)?,
                Some(variable) => vars.insert(variable)?,
                None => pending.extend(term.arguments()),
            }
        }
        Ok(Side::compound(vars, repeated))
    }
}

/// A term whose functors can be compared, as [`State::unify_terms`](crate::State::unify_terms) needs.
pub trait Unifiable: Term {
    /// Whether two terms that are no variables are the same constant, or have functors of the
    /// same name. Their arities are compared for you.
    fn same_name(&self, other: &Self) -> bool;
}
