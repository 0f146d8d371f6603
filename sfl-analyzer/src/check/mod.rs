//! The linked program and its solution to findings.
//!
//! In go the program and the solver's contexts, with the evidence that it recorded in them. Out
//! come [`Findings`]. `call_graph` first indexes the contexts, since every check follows calls back
//! to an entry. The checks are independent of each other, one to a file. `silence` comes last, so
//! that no check has to know of the comments that allow a finding.

mod call_graph;
mod codes;
mod declared;
mod instantiation;
mod modes;
mod never_succeeds;
mod occurs;
mod silence;
mod undefined;

use self::call_graph::CallGraph;
pub(crate) use self::codes::{CODES, CodeEntry};
use crate::analysis::Solution;
use crate::diagnostic::Finding;
use crate::program::Program;

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// In any order, and without those of the loader.
    pub diagnostics: Vec<Finding>,
    /// With the occurs check: how many unifications are proved safe, and how many there are.
    pub unifications: Option<(usize, usize)>,
}

/// Runs every check, on the current rayon pool. `solution` was solved with evidence.
pub(crate) fn check(program: &Program, solution: &Solution, occurs_check: bool) -> Findings {
    let call_graph = CallGraph::new(program, &solution.contexts);
    let (mut diagnostics, others) = rayon::join(
        || undefined::check(program, solution),
        || {
            [instantiation::check, modes::check, never_succeeds::check]
                .map(|check| check(&call_graph))
        },
    );
    diagnostics.extend(others.into_iter().flatten());
    let unifications = occurs_check.then(|| occurs::check(&call_graph, &mut diagnostics));
    silence::remove_allowed(program, &mut diagnostics);
    Findings {
        diagnostics,
        unifications,
    }
}

/// The one check that an analysis always runs, since it explains lost precision.
pub(crate) fn undefined_only(program: &Program, solution: &Solution) -> Findings {
    let mut diagnostics = undefined::check(program, solution);
    silence::remove_allowed(program, &mut diagnostics);
    Findings {
        diagnostics,
        unifications: None,
    }
}
