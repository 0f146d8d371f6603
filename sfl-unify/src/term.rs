//! Terms: a trait for the caller's own, and a plain type for callers who have none.

use std::fmt;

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

/// A term as a plain tree.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PlainTerm {
    /// A variable.
    Variable(usize),
    /// A functor's name with its arguments; a constant has none.
    Compound(String, Vec<PlainTerm>),
}

impl PlainTerm {
    /// The term `name(arguments)`.
    pub fn compound(name: impl Into<String>, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Compound(name.into(), arguments.into_iter().collect())
    }
}

impl Term for PlainTerm {
    fn as_variable(&self) -> Option<usize> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Compound(..) => None,
        }
    }

    fn arguments(&self) -> impl Iterator<Item = &Self> {
        match self {
            Self::Variable(_) => [].iter(),
            Self::Compound(_, arguments) => arguments.iter(),
        }
    }
}

impl Unifiable for PlainTerm {
    fn same_name(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Compound(a, _), Self::Compound(b, _)) if a == b)
    }
}

/// Writes `f(_0, a)`, where `_0` is variable 0.
impl fmt::Display for PlainTerm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Variable(variable) => write!(f, "_{variable}"),
            Self::Compound(name, arguments) => {
                f.write_str(name)?;
                let Some((first, rest)) = arguments.split_first() else {
                    return Ok(());
                };
                write!(f, "({first}")?;
                rest.iter()
                    .try_for_each(|argument| write!(f, ", {argument}"))?;
                f.write_str(")")
            }
        }
    }
}
