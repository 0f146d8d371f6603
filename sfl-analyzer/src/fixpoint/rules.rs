//! What every step of one solver shares, and how a step ends.

use std::cell::Cell;
use std::sync::LazyLock;

use sfl_unify::{Config, Outcome};

use super::Settings;
use crate::program::Program;
use crate::syntax::Atom;

/// The sharing groups that a state may hold before it is widened to cliques.
const GROUP_BUDGET: usize = 64;

/// Why a step did not give a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stop {
    /// No run gets past this step.
    Fail,
    /// The state needs more slots than its sets can hold.
    Overflow,
    /// An entry could not be solved, so the table is of no further use.
    GiveUp,
}

pub(super) type Step<T = ()> = Result<T, Stop>;

/// Fails unless `holds`.
pub(super) fn ensure(holds: bool) -> Step {
    if holds { Ok(()) } else { Err(Stop::Fail) }
}

/// Turns failure into `None`, where a run goes on with another branch.
pub(super) fn attempt<T>(step: Step<T>) -> Step<Option<T>> {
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

/// Names that the solver builds or compares, interned once.
#[derive(Debug)]
pub(super) struct Names {
    pub nil: Atom,
    pub cons: Atom,
    pub colon: Atom,
    pub comma: Atom,
    pub equals: Atom,
}

pub(super) static NAMES: LazyLock<Names> = LazyLock::new(|| Names {
    nil: "[]".into(),
    cons: "[|]".into(),
    colon: ":".into(),
    comma: ",".into(),
    equals: "=".into(),
});

#[derive(Debug)]
pub(super) struct Rules<'p> {
    pub program: &'p Program,
    pub settings: &'p Settings,
    pub config: Config,
    pub names: &'static Names,
    /// Whether the clause that is being run has passed a budget.
    pub widened: Cell<bool>,
    /// Whether the goal that is being run may build a cyclic term.
    pub knotted: Cell<bool>,
}

impl<'p> Rules<'p> {
    pub fn new(program: &'p Program, settings: &'p Settings) -> Self {
        Self {
            program,
            settings,
            config: Config::new(settings.operator).with_budget(GROUP_BUDGET),
            names: &NAMES,
            widened: Cell::new(false),
            knotted: Cell::new(false),
        }
    }

    pub fn record(&self, outcome: Outcome) {
        if outcome.widened() {
            self.widen();
        }
    }

    /// Notes that a budget was passed.
    pub fn widen(&self) {
        self.widened.set(true);
    }
}
