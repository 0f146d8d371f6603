//! What every step of an analysis reads.

use std::sync::LazyLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Settings;
use crate::program::Program;
use crate::syntax::Atom;

/// Names that the solver builds or compares, interned once.
#[derive(Debug)]
pub(crate) struct WellKnownAtoms {
    pub nil: Atom,
    pub cons: Atom,
    pub colon: Atom,
    pub comma: Atom,
    pub equals: Atom,
}

pub(crate) static NAMES: LazyLock<WellKnownAtoms> = LazyLock::new(|| WellKnownAtoms {
    nil: "[]".into(),
    cons: "[|]".into(),
    colon: ":".into(),
    comma: ",".into(),
    equals: "=".into(),
});

/// What all threads of one analysis share.
#[derive(Debug)]
pub(crate) struct Environment<'p> {
    pub program: &'p Program,
    pub settings: &'p Settings,
    pub names: &'static WellKnownAtoms,
    equations: AtomicUsize,
    closures: AtomicUsize,
}

impl<'p> Environment<'p> {
    pub fn new(program: &'p Program, settings: &'p Settings) -> Self {
        Self {
            program,
            settings,
            names: &NAMES,
            equations: AtomicUsize::new(0),
            closures: AtomicUsize::new(0),
        }
    }

    pub fn count_equation(&self, closures: usize) {
        self.equations.fetch_add(1, Ordering::Relaxed);
        self.closures.fetch_add(closures, Ordering::Relaxed);
    }

    /// The equations that have reached the operator, and the closures that they needed.
    pub fn operator_work(&self) -> (usize, usize) {
        let read = |count: &AtomicUsize| count.load(Ordering::Relaxed);
        (read(&self.equations), read(&self.closures))
    }
}
