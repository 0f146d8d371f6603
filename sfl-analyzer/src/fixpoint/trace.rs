//! What happened while the solver ran each variant, as the summaries and the checks read it.

use super::Modes;
use crate::program::{EntryKind, ModuleId, PredId};
use crate::syntax::{Atom, NodeId};

/// One variant of a predicate that a run from the entries can reach.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub predicate: PredId,
    pub call: Modes,
    pub success: Option<Modes>,
    /// With `Settings::evidence`: the arguments that surely hold a variable at the call.
    pub unground: Vec<usize>,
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
    /// The number of the goal within the clause. The head is 0.
    pub position: u32,
    /// The head or the goal, in the clause's tree.
    pub goal: NodeId,
    pub setting: Setting,
    pub what: Happening,
}

/// Where a goal stands in its clause.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Setting {
    /// Within a `catch/3` that may catch an instantiation error.
    pub caught: bool,
    /// In a condition, a negation or a branch, where to fail is an answer.
    pub tested: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Happening {
    /// A call, by the index of the callee among the contexts.
    Calls(u32),
    /// A call that takes the callee's outline.
    Borrows(PredId),
    Undefined(ModuleId, Atom, usize),
    /// A predicate of this library is called, of which there is no source and no model.
    Unseen(Atom, usize, &'static str),
    /// The goal is not known, and may call all that this module sees.
    Opens(ModuleId),
    /// The predicate is named in a term that goes where we cannot follow it.
    Escapes(PredId),
    /// With `Settings::points`: the state after the goal.
    Point(Box<Modes>),
    /// With `Settings::evidence`.
    Evidence(Evidence),
}

/// What only the checks need.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// Follows a call: for each variable part of the callee's arguments, whether it is unbound.
    Hands(Box<[Option<Unbound>]>),
    /// The built-in raises an instantiation error for want of this variable.
    Raises(Unbound),
    /// The goal does not succeed.
    Fails,
    /// Ends a clause: the goals that may succeed.
    Passes(Positions),
    /// With `Settings::occurs_check`: a head with a repeated variable, or an equation.
    Unifies,
    /// With `Settings::occurs_check`: the head or goal may build a cyclic term.
    Knots,
    /// The same, for an equation that was passed around as a term before it was called, or for
    /// a goal that is not known and may be one.
    KnotsAsTerm,
}

/// A variable that is unbound at a goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unbound {
    /// The variable of the clause that is this one or holds it.
    pub variable: Option<u32>,
    /// The clause's variable is bound, to a term that holds the unbound one.
    pub is_within: bool,
    /// The variable part of the clause's own call that it came in.
    pub hole: Option<u32>,
    /// It is unbound on one way to the goal, and may be bound on others.
    pub is_doubtful: bool,
}

/// A set of goals of one clause. The late goals of a long clause all count as one.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Positions(u64);

impl Positions {
    pub fn of(position: u32) -> Self {
        Self(1 << position.min(u64::BITS - 1))
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn contains(self, position: u32) -> bool {
        self.0 & Self::of(position).0 != 0
    }
}
