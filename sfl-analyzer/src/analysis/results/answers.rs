//! How many answers a call has, and what it leaves behind.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::ContextId;
use crate::syntax::NodeId;

/// The number of answers of one call that ends without an exception.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Determinism {
    /// None.
    Failure,
    /// Exactly one.
    Det,
    /// At most one.
    Semidet,
    /// At least one.
    Multi,
    /// Any number.
    #[default]
    Nondet,
}

impl Determinism {
    pub(crate) fn of_successes(may_fail: bool, may_repeat: bool) -> Self {
        match (may_fail, may_repeat) {
            (false, false) => Self::Det,
            (true, false) => Self::Semidet,
            (false, true) => Self::Multi,
            (true, true) => Self::Nondet,
        }
    }

    /// Whether a call may end without an answer.
    pub fn may_fail(self) -> bool {
        !matches!(self, Self::Det | Self::Multi)
    }

    /// Whether a call may have a second answer.
    pub fn may_repeat(self) -> bool {
        matches!(self, Self::Multi | Self::Nondet)
    }

    /// The most that holds of calls of both kinds.
    #[must_use]
    pub fn join(self, other: Self) -> Self {
        if self == other {
            return self;
        }
        Self::of_successes(
            self.may_fail() || other.may_fail(),
            self.may_repeat() || other.may_repeat(),
        )
    }

    /// The word that PlDoc and the JSON have for it.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Failure => "failure",
            Self::Det => "det",
            Self::Semidet => "semidet",
            Self::Multi => "multi",
            Self::Nondet => "nondet",
        }
    }
}

impl fmt::Display for Determinism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

/// What is known of the answers of one context.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ContextAnswers {
    pub determinism: Determinism,
    pub second_answer: Surplus,
    /// Whether SWI-Prolog, with its clause indexing, leaves one behind an answer.
    pub choice_point: Surplus,
}

/// Whether a call has something beyond its first answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Surplus {
    /// Proved.
    Never,
    /// It hangs on code that we do not see, or on facts that we lack.
    #[default]
    Unknown,
    /// The code allows it, and no further fact about the arguments' modes would rule it out.
    Can(ChoiceCause),
}

/// Where a surplus comes from. A `clause` is an index into those of the context's predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ChoiceCause {
    /// `first` can succeed without a cut, while the later `second` is still to be tried.
    Clauses { first: u32, second: u32 },
    /// The same for two branches of a disjunction.
    Branches {
        clause: u32,
        first: NodeId,
        second: NodeId,
    },
    /// A goal that no cut follows. Going from `callee` to `callee` ends at another cause, or at
    /// a built-in or a library predicate, which has none.
    Goal {
        clause: u32,
        goal: NodeId,
        callee: Option<ContextId>,
    },
}
