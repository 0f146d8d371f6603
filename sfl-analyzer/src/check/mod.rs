//! The linked program and its solution to findings.
//!
//! In go the program and the solver's contexts, with the evidence that it recorded in them. Out
//! come [`Findings`]. The checks are independent of each other. Those in `clauses` read the source
//! alone, and the others follow calls back to an entry in the `call_graph`. Then `silence` removes
//! what comments allow, `certainty` weighs the rest by the `placement` of their files, and
//! `causes` folds the places of one cause into one finding. That comes
//! last, so that to allow one place hides no other.

mod answers;
mod call_graph;
mod causes;
mod certainty;
mod clauses;
mod codes;
mod full_stops;
mod instantiation;
mod library_calls;
mod missing_cases;
mod modes;
mod never_succeeds;
mod occurs;
mod pitfalls;
mod placement;
mod runaway;
mod sicstus_libraries;
mod silence;
mod stubs;
mod undefined;
mod unused;
mod wrong_types;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::call_graph::CallGraph;
pub(crate) use self::codes::CODES;
#[cfg(feature = "cli")]
pub(crate) use self::codes::CodeEntry;
use self::placement::{Placement, Placer};
use self::silence::Silencer;
#[cfg(feature = "lsp")]
pub(crate) use self::silence::allow_comments;
#[cfg(feature = "cli")]
pub(crate) use self::silence::{UNUSED_ALLOW, is_fully_checked, meant_code};
#[cfg(feature = "lsp")]
pub(crate) use self::undefined::import_place;
use crate::analysis::Solution;
use crate::diagnostic::{Finding, Premise};
use crate::program::modes::declared_modes;
use crate::program::{FileRole, Origin, Program};

#[derive(Debug, Default)]
pub(crate) struct Findings {
    /// In any order.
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
    unused: bool,
) -> Findings {
    let (call_graph, mut diagnostics) = rayon::join(
        || CallGraph::new(program, &solution.contexts),
        || undefined::check(program, of_source.undefined, solution),
    );
    diagnostics.extend(of_source.diagnostics);
    let checks: [&(dyn Fn() -> Vec<Finding> + Sync); 9] = [
        &|| instantiation::check(&call_graph),
        &|| modes::check(&call_graph, &of_source.modes),
        &|| wrong_types::check(&call_graph),
        &|| answers::check(&call_graph, &of_source.modes),
        &|| runaway::check(&call_graph),
        &|| pitfalls::check(&call_graph, &of_source.modes),
        &|| library_calls::check(&call_graph),
        &|| missing_cases::check(&call_graph),
        &|| never_succeeds::check(&call_graph),
    ];
    diagnostics.par_extend(checks.par_iter().flat_map_iter(|check| check()));
    let unifications = occurs_check.then(|| occurs::check(&call_graph, &mut diagnostics));
    if unused {
        diagnostics.extend(unused::check(&call_graph));
    }
    let optional = [("occurs-check", occurs_check), (unused::UNUSED, unused)];
    let skipped = Vec::from_iter(optional.iter().filter(|it| !it.1).map(|it| it.0));
    Findings {
        unifications,
        ..conclude(program, diagnostics, Some(&skipped))
    }
}

/// The one check that an analysis always runs, since it explains lost precision.
pub(crate) fn undefined_only(program: &Program, solution: &Solution) -> Findings {
    if solution.undefined.is_empty() && program.diagnostics.is_empty() {
        return Findings::default();
    }
    // A file is placed by all that it lacks, reached or not.
    let calls = undefined::check(program, undefined::written_calls(program), solution);
    let mut diagnostics = conclude(program, calls, None).diagnostics;
    let of_loader = program.diagnostics.iter().map(|it| it.place);
    let kept = FxHashSet::from_iter(
        solution
            .undefined
            .iter()
            .map(|it| it.place)
            .chain(of_loader),
    );
    diagnostics
        .retain(|it| kept.contains(&it.place) || it.related.iter().any(|it| kept.contains(&it.0)));
    Findings {
        diagnostics,
        ..Findings::default()
    }
}

/// The role of each file that is reported, by name.
pub(crate) fn roles(program: &Program) -> Vec<FileRole> {
    let mut findings = undefined::findings(program, undefined::written_calls(program));
    findings.extend_from_slice(&program.diagnostics);
    Silencer::new(program).remove_allowed(&mut findings);
    let placer = Placer::new(program, &findings);
    let own = program
        .files
        .iter_enumerated()
        .filter(|it| it.1.origin == Origin::Project);
    let mut roles = Vec::from_iter(own.map(|(id, file)| {
        let Placement { role, reason, .. } = placer.place(id);
        FileRole {
            file: file.name.clone(),
            role,
            reason,
        }
    }));
    roles.sort_by(|a, b| a.file.cmp(&b.file));
    roles
}

/// `allow` comments are judged if all checks have run, but for those of the `skipped` codes.
fn conclude(program: &Program, mut findings: Vec<Finding>, skipped: Option<&[&str]>) -> Findings {
    findings.extend_from_slice(&program.diagnostics);
    full_stops::explain(program, &mut findings);
    let mut silencer = Silencer::new(program);
    silencer.remove_allowed(&mut findings);
    findings.extend(
        skipped
            .into_iter()
            .flat_map(|skipped| silencer.unused(skipped)),
    );
    let (mut findings, unchecked) = certainty::judge(program, findings);
    silencer.remove_consequences(&mut findings);
    Findings {
        diagnostics: causes::merge(findings),
        unchecked,
        unifications: None,
    }
}
