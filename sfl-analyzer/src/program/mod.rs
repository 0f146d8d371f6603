//! The linked program as plain data, and name resolution.

pub(crate) mod builder;
mod model;
pub(crate) mod scopes;
pub(crate) mod terms;

pub(crate) use model::*;

pub(crate) use crate::source::input::LoadError;

/// The name and arity of a predicate.
pub(crate) type Key = (crate::syntax::Atom, usize);
