//! What the solver notes of each head and goal, for the determinism analysis.

use crate::builtins::Record;
use crate::program::PredId;

/// The solver has come to a head or a goal.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GoalStep {
    /// Just before it. Nothing is noted for a head, whose context has the call.
    pub args: ArgumentStates,
    pub may_succeed: bool,
    /// It does not fail.
    pub is_sure: bool,
}

/// What a goal that was a term has turned out to be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Dispatch {
    Predicate(PredId, ArgumentStates),
    /// A control construct too. An if-then-else has the record of `->`.
    Builtin(Option<&'static Record>, ArgumentStates),
    Unknown,
}

/// A set of the first arguments of a goal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ArgumentSet(u16);

impl ArgumentSet {
    pub const CAPACITY: usize = u16::BITS as usize;

    pub fn contains(self, at: usize) -> bool {
        at < Self::CAPACITY && self.0 >> at & 1 != 0
    }

    pub fn insert_if(&mut self, at: usize, holds: bool) {
        if at < Self::CAPACITY {
            self.0 |= u16::from(holds) << at;
        }
    }
}

/// How the arguments of a goal are instantiated.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ArgumentStates {
    pub ground: ArgumentSet,
    pub bound: ArgumentSet,
    /// Proper lists.
    pub list: ArgumentSet,
    /// Expressions that evaluate to an integer.
    pub integer: ArgumentSet,
    /// Unbound, and in no other argument.
    pub free: ArgumentSet,
    /// One of them may hold a variable on which a goal is delayed.
    pub in_store: bool,
}
