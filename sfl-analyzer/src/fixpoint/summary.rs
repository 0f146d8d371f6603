//! Contexts to a summary of each predicate.

use super::code::Code;
use super::modes::join_into;
use super::trace::{Context, Happening};
use super::{Point, Settings, Solution, Summary, Variant};
use crate::diagnostic::Assumption;
use crate::program::{Origin, Place, PredId, Program};
use crate::syntax::quote_atom;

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
    let mut assumed = Vec::new();
    for context in &contexts {
        let clauses = &program.predicate(context.predicate).clauses;
        for event in &context.events {
            let place = clauses[event.clause as usize].place_of(event.goal);
            let is_own = program.files[place.file.0 as usize].origin == Origin::Project;
            match event.what {
                Happening::Calls(callee) => {
                    let callee = contexts[callee as usize].predicate.0 as usize;
                    solution.predicates[callee]
                        .callers
                        .push((context.predicate, place));
                }
                Happening::Borrows(callee) => {
                    let callers = &mut solution.predicates[callee.0 as usize].callers;
                    callers.push((context.predicate, place));
                }
                Happening::Undefined(name, arity) => solution.undefined.push((place, name, arity)),
                Happening::Unseen(name, arity, library) if is_own => {
                    assumed.push((place, name, arity, Some(library)));
                }
                _ => {}
            }
        }
    }
    solution.undefined.sort_unstable();
    solution.undefined.dedup();
    let is_own = |place: &Place| program.files[place.file.0 as usize].origin == Origin::Project;
    let undefined = solution
        .undefined
        .iter()
        .filter(|(place, ..)| is_own(place));
    assumed.extend(undefined.map(|&(place, name, arity)| (place, name, arity, None)));
    // Each predicate is named once in a file.
    assumed.sort_unstable_by_key(|&(place, name, arity, _)| (place.file, name, arity, place.span));
    assumed.dedup_by_key(|&mut (place, name, arity, _)| (place.file, name, arity));
    for (place, name, arity, library) in assumed {
        let name = quote_atom(&name);
        let whence = library.map_or("is not defined".into(), |library| {
            format!("is in library({library}), which was not read")
        });
        solution.assumptions.push(Assumption {
            place,
            kind: "unknown-predicate",
            message: format!(
                "{name}/{arity} {whence}; it is taken to do no more than bind its arguments and \
                 call the goals in them"
            ),
        });
    }
    solution
        .assumptions
        .extend(unknown_goals(program, &contexts));
    solution.assumptions.sort_unstable();
    if settings.points {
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

/// One assumption for each module that is opened, at the first goal of the project that opens it.
fn unknown_goals(program: &Program, contexts: &[Context]) -> Vec<Assumption> {
    let mut first: Vec<Option<Place>> = vec![None; program.modules.len()];
    for context in contexts {
        let predicate = program.predicate(context.predicate);
        for event in &context.events {
            if let (Happening::Opens(module), Origin::Project) = (&event.what, predicate.origin) {
                let place = predicate.clauses[event.clause as usize].place_of(event.goal);
                let known = first[module.0 as usize].get_or_insert(place);
                *known = place.min(*known);
            }
        }
    }
    (first.into_iter().zip(&program.modules))
        .filter_map(|(place, module)| {
            Some(Assumption {
                place: place?,
                kind: "unknown-goal",
                message: format!(
                    "this calls a goal that is not known; it is taken to call, with anything, only \
                     what module {} and its callers can see",
                    quote_atom(&module.name)
                ),
            })
        })
        .collect()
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
