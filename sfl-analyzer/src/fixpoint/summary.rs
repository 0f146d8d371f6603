//! Contexts to a summary of each predicate.

use super::code::Code;
use super::modes::join_into;
use super::trace::{Context, Happening};
use super::{Point, Settings, Solution, Summary, Variant, unknowns};

use crate::program::{Origin, Place, PredId, Program};

pub(super) fn summarise(
    program: &Program,
    settings: &Settings,
    code: &Code,
    mut contexts: Vec<Context>,
) -> Solution {
    let mut solution = Solution::default();
    solution
        .predicates
        .resize_with(program.predicates.len(), Summary::default);
    (solution.undefined, solution.assumptions) = unknowns::list(program, &contexts);
    if settings.points {
        add_callers(program, &contexts, &mut solution);
        add_points(program, code, &contexts, &mut solution);
    }
    for context in &mut contexts {
        let summary = &mut solution.predicates[context.predicate.0 as usize];
        summary.widenings += usize::from(context.widened);
        summary.variants.push(if settings.evidence {
            Variant {
                call: context.call.clone(),
                success: context.success.clone(),
            }
        } else {
            Variant {
                call: std::mem::take(&mut context.call),
                success: context.success.take(),
            }
        });
    }
    solution.predicates.iter_mut().for_each(join_variants);
    if settings.evidence {
        solution.contexts = contexts;
    }
    solution
}

fn add_callers(program: &Program, contexts: &[Context], solution: &mut Solution) {
    for context in contexts {
        let clauses = &program.predicate(context.predicate).clauses;
        for event in &context.events {
            let callee = match event.what {
                Happening::Calls(callee) => contexts[callee as usize].predicate,
                Happening::Borrows(callee) => callee,
                _ => continue,
            };
            let place = clauses[event.clause as usize].place_of(event.goal);
            solution.predicates[callee.0 as usize]
                .callers
                .push((context.predicate, place));
        }
    }
}

fn join_variants(summary: &mut Summary) {
    summary.callers.sort_unstable();
    summary.callers.dedup();
    summary.variants.sort_unstable();
    summary.variants.dedup_by(|later, kept| {
        let is_same = later.call == kept.call;
        if is_same {
            join_into(&mut kept.success, later.success.as_ref());
        }
        is_same
    });
    for variant in &summary.variants {
        join_into(&mut summary.call, Some(&variant.call));
        join_into(&mut summary.success, variant.success.as_ref());
    }
}

fn add_points(program: &Program, code: &Code, contexts: &[Context], solution: &mut Solution) {
    // For each clause of each predicate, where its points start.
    let mut starts = vec![Vec::new(); program.predicates.len()];
    for (at, predicate) in program.predicates.iter().enumerate() {
        if predicate.origin != Origin::Project {
            continue;
        }
        let points = &mut solution.predicates[at].points;
        for (clause, compiled) in code.of(PredId(at as u32)).clauses.iter().enumerate() {
            starts[at].push(points.len());
            let names = compiled.source.tree.var_names();
            points.extend(compiled.points().into_iter().map(|(term, shown)| Point {
                clause,
                after: Place {
                    file: compiled.source.place.file,
                    span: term.span(),
                },
                variables: shown.into_iter().map(|var| names[var as usize]).collect(),
                modes: None,
            }));
        }
    }
    for context in contexts {
        let at = context.predicate.0 as usize;
        for event in &context.events {
            if let Happening::Point(modes) = &event.what
                && let Some(start) = starts[at].get(event.clause as usize)
            {
                let point = &mut solution.predicates[at].points[start + event.position as usize];
                join_into(&mut point.modes, Some(modes));
            }
        }
    }
    for summary in &mut solution.predicates {
        (summary.points).sort_by_key(|point| (point.clause, point.after.span.end));
    }
}
