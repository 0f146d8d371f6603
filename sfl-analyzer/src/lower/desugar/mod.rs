//! Notations that a Prolog system rewrites when it compiles a file. A term as it was read goes in,
//! and plain clauses with the same behaviour come out, so that the analysis need know no notation.
//!
//! Definitions of `functions` become clauses first, then `grammar` rules do, and only then are
//! functions in goals evaluated, since each step makes the goals that the next one looks at.
//! `tabling`, `plunit` and `library_directives` each stand for one library's term expansion.

pub(super) mod functions;
pub(super) mod grammar;
mod library_directives;
mod plunit;
pub(super) mod tabling;
