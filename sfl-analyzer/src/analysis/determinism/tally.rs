//! The lattice of this analysis.

use crate::analysis::results::{ChoiceCause, Surplus};

/// What a call may do other than succeed once and be done. To raise or to loop is none of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Tally {
    pub may_fail: bool,
    pub second_answer: Surplus,
    pub choice_point: Surplus,
}

impl Tally {
    /// The bottom.
    pub const DET: Self = Self {
        may_fail: false,
        second_answer: Surplus::Never,
        choice_point: Surplus::Never,
    };

    pub const SEMIDET: Self = Self {
        may_fail: true,
        ..Self::DET
    };

    pub const UNKNOWN: Self = Self {
        may_fail: true,
        second_answer: Surplus::Unknown,
        choice_point: Surplus::Unknown,
    };

    /// Serves both for goals that may stand in each other's place, and for a conjunction.
    pub fn join(self, other: Self) -> Self {
        let second_answer = worse(self.second_answer, other.second_answer);
        Self {
            may_fail: self.may_fail || other.may_fail,
            second_answer,
            choice_point: worse(worse(self.choice_point, other.choice_point), second_answer),
        }
    }

    /// For the callers of a summary, which do not see the context that it comes from.
    pub fn without_causes(self) -> Self {
        self.with_causes(|_| Surplus::Unknown)
    }

    pub fn with_causes(self, map: impl Fn(ChoiceCause) -> Surplus) -> Self {
        let mapped = |surplus| match surplus {
            Surplus::Can(cause) => map(cause),
            _ => surplus,
        };
        Self {
            second_answer: mapped(self.second_answer),
            choice_point: mapped(self.choice_point),
            ..self
        }
    }
}

/// The first cause stays, so a chain of causes never leads back to itself.
pub(super) fn worse(first: Surplus, second: Surplus) -> Surplus {
    match (first, second) {
        (Surplus::Can(_), _) | (_, Surplus::Never) => first,
        _ => second,
    }
}
