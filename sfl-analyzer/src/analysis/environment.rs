//! What every step of an analysis reads.

use std::sync::LazyLock;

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

/// What stays the same throughout one analysis.
#[derive(Debug)]
pub(crate) struct Environment<'p> {
    pub program: &'p Program,
    pub settings: &'p Settings,
    pub names: &'static WellKnownAtoms,
}

impl<'p> Environment<'p> {
    pub fn new(program: &'p Program, settings: &'p Settings) -> Self {
        Self {
            program,
            settings,
            names: &NAMES,
        }
    }
}
