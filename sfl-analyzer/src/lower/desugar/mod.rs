//! Notations to plain clauses.

pub(crate) mod functions;
pub(crate) mod grammar;
pub(crate) mod library_directives;
pub(crate) mod plunit;
pub(crate) mod tabling;
