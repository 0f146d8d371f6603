//! The table of calls and successes to findings.

mod undefined;

pub(crate) use undefined::undefined;

use crate::diagnostic::Diagnostic;
use crate::fixpoint::Solution;
use crate::program::Program;

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// In any order, and without those of the loader.
    pub diagnostics: Vec<Diagnostic>,
    /// With the occurs check: how many unifications are proved safe, and how many there are.
    pub unifications: Option<(usize, usize)>,
}

/// Runs every check, on the current rayon pool. `solution` was solved with evidence.
pub(crate) fn check(program: &Program, solution: &Solution, _occurs_check: bool) -> Findings {
    Findings {
        diagnostics: undefined(program, solution),
        unifications: None,
    }
}
