//! Terms to modules and clauses.

mod model;

pub(crate) use model::*;
