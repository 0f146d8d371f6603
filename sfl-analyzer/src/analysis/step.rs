//! How a step of the abstract interpretation ends.

/// Why a step did not give a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// No run gets past this step.
    Fail,
    /// The state needs more slots than its sets can hold.
    Overflow,
    /// An entry could not be solved, so the table is of no further use.
    GiveUp,
}

pub(crate) type Step<T = ()> = Result<T, Stop>;

/// Fails unless `holds`.
pub(crate) fn ensure(holds: bool) -> Step {
    if holds { Ok(()) } else { Err(Stop::Fail) }
}

/// Turns failure into `None`, where a run goes on with another branch.
pub(crate) fn attempt<T>(step: Step<T>) -> Step<Option<T>> {
    match step {
        Ok(value) => Ok(Some(value)),
        Err(Stop::Fail) => Ok(None),
        Err(stop) => Err(stop),
    }
}

impl From<sfl_unify::sharing_core::Error> for Stop {
    fn from(_: sfl_unify::sharing_core::Error) -> Self {
        Self::Overflow
    }
}

impl From<sfl_unify::Error> for Stop {
    fn from(error: sfl_unify::Error) -> Self {
        debug_assert!(matches!(error, sfl_unify::Error::Sharing(_)), "{error}");
        Self::Overflow
    }
}
