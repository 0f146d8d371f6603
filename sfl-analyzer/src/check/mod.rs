//! The linked program and its solution to findings.
//!
//! In go the program and the solver's contexts, with the evidence that it recorded in them. Out
//! come [`Findings`]. The checks are independent of each other. Those in `clauses` read the source
//! alone, and the others follow calls back to an entry in the `call_graph`. Then `silence` removes
//! what comments allow, and `causes` folds the places of one cause into one finding. That comes
//! last, so that to allow one place hides no other.

mod answers;
mod call_graph;
mod causes;
mod clauses;
mod codes;
mod excuses;
mod instantiation;
mod modes;
mod never_succeeds;
mod occurs;
mod runaway;
mod silence;
mod undefined;
mod wrong_types;

use rayon::prelude::*;

use self::call_graph::CallGraph;
pub(crate) use self::codes::CODES;
#[cfg(feature = "cli")]
pub(crate) use self::codes::CodeEntry;
use crate::analysis::Solution;
use crate::diagnostic::{Finding, Premise};
use crate::program::Program;
use crate::program::modes::declared_modes;

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// In any order, and without those of the loader.
    pub diagnostics: Vec<Finding>,
    /// What could not be checked, and why.
    pub unchecked: Vec<Premise>,
    /// With the occurs check: how many unifications are proved safe, and how many there are.
    pub unifications: Option<(usize, usize)>,
}

/// What the checks find without a solution.
pub(crate) struct SourceFindings {
    modes: clauses::DeclaredModes,
    undefined: Vec<undefined::UndefinedCall>,
    diagnostics: Vec<Finding>,
}

impl SourceFindings {
    /// Runs on the current rayon pool.
    pub fn of(program: &Program) -> Self {
        let modes = declared_modes(program);
        Self {
            undefined: undefined::written_calls(program),
            diagnostics: clauses::check(program, &modes),
            modes,
        }
    }
}

/// Runs the other checks, on the current rayon pool. `solution` was solved with evidence.
pub(crate) fn check(
    program: &Program,
    of_source: SourceFindings,
    solution: &Solution,
    occurs_check: bool,
) -> Findings {
    let (call_graph, (mut diagnostics, unchecked)) = rayon::join(
        || CallGraph::new(program, &solution.contexts),
        || undefined::check(program, of_source.undefined, solution),
    );
    diagnostics.extend(of_source.diagnostics);
    let checks: [&(dyn Fn() -> Vec<Finding> + Sync); 6] = [
        &|| instantiation::check(&call_graph),
        &|| modes::check(&call_graph, &of_source.modes),
        &|| wrong_types::check(&call_graph),
        &|| answers::check(&call_graph, &of_source.modes),
        &|| runaway::check(&call_graph),
        &|| never_succeeds::check(&call_graph),
    ];
    diagnostics.par_extend(checks.par_iter().flat_map_iter(|check| check()));
    excuses::excuse_tests(program, &mut diagnostics);
    excuses::excuse_rewritten(program, &mut diagnostics);
    let unifications = occurs_check.then(|| occurs::check(&call_graph, &mut diagnostics));
    Findings {
        diagnostics: tidy(program, diagnostics),
        unchecked,
        unifications,
    }
}

/// The one check that an analysis always runs, since it explains lost precision.
pub(crate) fn undefined_only(program: &Program, solution: &Solution) -> Findings {
    Findings {
        diagnostics: tidy(program, undefined::check_reached(program, solution)),
        ..Findings::default()
    }
}

fn tidy(program: &Program, mut findings: Vec<Finding>) -> Vec<Finding> {
    silence::remove_allowed(program, &mut findings);
    causes::merge(findings)
}
