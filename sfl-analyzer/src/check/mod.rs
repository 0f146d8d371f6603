//! The table of calls and successes to findings.

mod call_graph;
mod declared;
mod instantiation;
mod modes;
mod never_succeeds;
mod occurs;
mod silence;
mod undefined;

use self::call_graph::CallGraph;
use crate::analysis::Solution;
use crate::diagnostic::Diagnostic;
use crate::program::Program;

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// In any order, and without those of the loader.
    pub diagnostics: Vec<Diagnostic>,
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
