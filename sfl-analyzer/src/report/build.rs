//! The solver's table and the findings to a report.

use std::cmp::Reverse;
use std::sync::Arc;

use rayon::prelude::*;

use super::predicate::groundness_text;
use super::{
    Assumption, Data, Diagnostic, Loss, Pattern, Point, Predicate, Related, Report, ReportSources,
    Severity, Stats, Unifications, Variant, words,
};
use crate::analysis::{PredicateResult, Solution};
use crate::check::Findings;
use crate::diagnostic::{Finding, Level, Premise};
use crate::program::{self, Origin, Place, Program};
use crate::syntax::Atom;

/// The parts that a report has only on request.
pub(crate) struct Contents {
    pub predicates: bool,
    pub points: bool,
    pub stats: Option<Stats>,
}

/// Runs on the current rayon pool.
pub(crate) fn build(
    sources: &Arc<ReportSources>,
    solution: &mut Solution,
    findings: Findings,
    contents: Contents,
) -> Report {
    let (assumptions, diagnostics) = rayon::join(
        || assumptions(sources, solution, findings.unchecked),
        || diagnostics(sources, findings.diagnostics),
    );
    let losses = losses(sources, solution);
    let skipped = sources.program.skipped.iter();
    let data = Data {
        predicates: (contents.predicates).then(|| {
            predicates(
                sources,
                std::mem::take(&mut solution.predicates.raw),
                contents.points,
            )
        }),
        diagnostics,
        assumptions,
        losses,
        skipped: skipped.map(ToString::to_string).collect(),
        unifications: (findings.unifications).map(|(safe, total)| Unifications { safe, total }),
        stats: contents.stats,
    };
    Report {
        data,
        sources: Some(Arc::clone(sources)),
    }
}

pub(super) fn is_listed(predicate: &program::Procedure) -> bool {
    predicate.origin == Origin::Project && !predicate.hidden
}

/// What the copies of a predicate have in common, when several programs load its file.
pub(super) fn identity(
    program: &Program,
    predicate: &program::Procedure,
) -> (Place, Atom, usize, Atom) {
    let module = program.module(predicate.module).name;
    (predicate.place, predicate.name, predicate.arity, module)
}

fn predicates(
    sources: &ReportSources,
    summaries: Vec<PredicateResult>,
    points: bool,
) -> Vec<Predicate> {
    let program = &sources.program;
    let mut listed: Vec<_> = (program.predicates.raw.par_iter().zip(summaries))
        .filter(|(own, _)| is_listed(own))
        .map(|(own, summary)| {
            let listed = predicate(sources, own, summary, points);
            (identity(program, own), Box::new(listed))
        })
        .collect();
    listed.par_sort_by_key(|(identity, _)| *identity);

    let mut joined: Vec<Predicate> = Vec::with_capacity(listed.len());
    let mut previous = None;
    for (identity, predicate) in listed {
        match joined.last_mut() {
            Some(last) if previous == Some(identity) => last.join(*predicate),
            _ => joined.push(*predicate),
        }
        previous = Some(identity);
    }
    joined
}

fn predicate(
    sources: &ReportSources,
    own: &program::Procedure,
    summary: PredicateResult,
    with_points: bool,
) -> Predicate {
    let variants = summary.variants.into_iter().map(|variant| Variant {
        call: Pattern::new(variant.call),
        success: variant.success.map(Pattern::new),
        determinism: Some(variant.determinism),
        declared: variant.is_declared,
    });
    let points = summary.points.into_iter().map(|point| Point {
        clause: point.clause + 1,
        location: sources.location(point.after),
        after: words::excerpt(sources.text(point.after)),
        variables: point.variables.iter().map(Atom::to_string).collect(),
        state: point.modes.map(Pattern::new),
    });
    Predicate {
        file: sources.file(own.place.file).name.clone(),
        line: sources.line(own.place),
        module: sources.program.module(own.module).name.to_string(),
        name: own.name.to_string(),
        arity: own.arity,
        call: summary.call.map(Pattern::new),
        success: summary.success.map(Pattern::new),
        groundness: summary.groundness.as_ref().map(groundness_text),
        formula: summary.groundness,
        determinism: summary.determinism,
        variants: variants.collect(),
        widened: summary.widenings > 0,
        points: with_points.then(|| points.collect()),
        callers: if with_points {
            summary.callers
        } else {
            Vec::new()
        },
    }
}

fn diagnostics(sources: &ReportSources, findings: Vec<Finding>) -> Vec<Diagnostic> {
    let mut all: Vec<_> = (findings.iter())
        .filter(|found| sources.file(found.place.file).origin == Origin::Project)
        .collect();
    all.sort();
    all.dedup_by_key(|found| (found.place, found.code, &found.message));
    let related = |(place, message): &(Place, String)| Related {
        location: sources.location(*place),
        message: message.clone(),
    };
    let convert = |found: &Finding| Diagnostic {
        code: found.code.into(),
        severity: match found.severity {
            Level::Error => Severity::Error,
            Level::Warning => Severity::Warning,
            Level::Note => Severity::Note,
        },
        location: sources.location(found.place),
        message: found.message.clone(),
        label: found.label.clone(),
        related: found.related.iter().map(related).collect(),
        #[cfg(feature = "cli")]
        unlisted: Vec::new(),
        help: found.help.clone(),
        #[cfg(feature = "cli")]
        fixes: found.fixes.clone(),
    };
    all.into_par_iter()
        .map(convert)
        .map(Diagnostic::bounded)
        .collect()
}

fn assumptions(
    sources: &ReportSources,
    solution: &Solution,
    unchecked: Vec<Premise>,
) -> Vec<Assumption> {
    let program = &sources.program;
    let stated = program.assumptions.iter().chain(&solution.assumptions);
    // The user cannot mend a library's errors, but the result rests on what they hide.
    let unread = (program.diagnostics.iter())
        .filter(|found| found.severity == Level::Error)
        .filter(|found| sources.file(found.place.file).origin != Origin::Project)
        .map(|found| Premise {
            place: found.place,
            kind: "library-error",
            message: format!("a library's clause is left out: {}", found.message),
        });
    let mut all: Vec<_> = stated.cloned().chain(unread).chain(unchecked).collect();
    all.sort();
    all.dedup();
    let convert = |assumption: Premise| Assumption {
        kind: assumption.kind.into(),
        location: sources.location(assumption.place),
        message: assumption.message,
    };
    all.into_par_iter().map(convert).collect()
}

/// Those that touch the most predicates come first.
fn losses(sources: &ReportSources, solution: &Solution) -> Vec<Loss> {
    let of_solver = (solution.losses.iter())
        .map(|own| (Reverse(own.predicates), own.place, own.kind, &own.message));
    let of_loader = (sources.program.losses.iter()).map(|own| {
        (
            Reverse(own.predicates.len()),
            own.place,
            own.kind,
            &own.message,
        )
    });
    let mut all = Vec::from_iter(of_loader.chain(of_solver));
    all.sort();
    all.dedup();
    let convert = |(Reverse(predicates), place, kind, message): (_, _, &str, &String)| Loss {
        kind: kind.into(),
        location: sources.location(place),
        message: message.clone(),
        predicates,
    };
    all.into_iter().map(convert).collect()
}
