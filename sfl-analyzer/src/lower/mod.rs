//! One file to its items.

pub(crate) mod clauses;
pub(crate) mod conditions;
pub(crate) mod desugar;
pub(crate) mod directives;
pub(crate) mod files;
pub(crate) mod header;
pub(crate) mod items;
pub(crate) mod library_operators;
pub(crate) mod lowering;
pub(crate) mod mentions;
pub(crate) mod read_syntax;
