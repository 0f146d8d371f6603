//! Text to terms.

mod tree;

pub(crate) use tree::{Atom, Kind, NodeId, Span, Term, Tree};
