//! What happened while the solver ran each variant, as the summaries and the checks read it.

use super::Modes;
use crate::program::{EntryKind, ModuleId, PredId};
use crate::syntax::{Atom, Span};

/// One variant of a predicate that a run from the entries can reach.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub predicate: PredId,
    pub call: Modes,
    pub success: Option<Modes>,
    /// Why it is called, if no goal has to call it.
    pub root: Option<Root>,
    pub widened: bool,
    /// In the order of the clauses, and within one in the order of its goals.
    pub events: Vec<Event>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Root {
    Entry(EntryKind),
    /// A goal that is not known may call it.
    Escaped,
}

#[derive(Clone, Debug)]
pub(crate) struct Event {
    /// An index into the predicate's clauses.
    pub clause: u32,
    /// The goal, in the clause's file.
    pub span: Span,
    /// The goal stands within the first argument of a `catch/3` of this clause.
    pub caught: bool,
    pub what: Happening,
}

#[derive(Clone, Debug)]
pub(crate) enum Happening {
    /// A call, by the index of the callee among the contexts.
    Calls(u32),
    Undefined(Atom, usize),
    /// A predicate of this library is called, of which there is no source and no model.
    Unseen(Atom, usize, &'static str),
    /// The goal is not known, and may call all that this module sees.
    Opens(ModuleId),
    /// The predicate is named in a term that goes where we cannot follow it.
    Escapes(PredId),
    /// With `Settings::points`: the state after the goal at this position.
    Point(u32, Box<Modes>),
    /// With `Settings::evidence`: the built-in surely raises an instantiation error, for want of
    /// the argument at this index.
    Unbound(Atom, usize, usize),
}
