//! Notations that a Prolog system rewrites when it compiles a file. A term as it was read goes in,
//! and plain clauses with the same behaviour come out, so that the analysis need know no notation.
//!
//! `macros` come first, as any term may hold one. `lambdas` come last, once all files are read.
//! Definitions of `functions` become clauses first, then `grammar` rules do, and only then are
//! functions in goals evaluated, since each step makes the goals that the next one looks at.
//! `tabling`, `records`, `plunit` and `library_directives` each stand for one library's term expansion.

pub(super) mod functions;
pub(super) mod grammar;
pub(super) mod lambdas;
mod library_directives;
pub(super) mod macros;
mod plunit;
mod records;
mod rewriting;
pub(super) mod tabling;
