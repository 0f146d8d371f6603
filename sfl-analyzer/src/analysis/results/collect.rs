//! Contexts to a result for each predicate.

use std::sync::Arc;

use super::{
    Determinism, PointResult, PredicateResult, Solution, VariantResult, join_groundness,
    join_options, losses, unknowns,
};
use crate::analysis::domain::join_into;
use crate::analysis::environment::OperatorWork;
use crate::analysis::ir::{Code, CodeStore};
use crate::analysis::results::{Contexts, EventKind};
use crate::analysis::settings::Points;
use crate::program::{Origin, Place, Program};

impl Solution {
    pub(in crate::analysis) fn new(
        program: &Program,
        contexts: Contexts,
        work: OperatorWork,
    ) -> Self {
        let ((undefined, assumptions), losses) = rayon::join(
            || unknowns::list(program, &contexts),
            || losses::list(program, &contexts),
        );
        Self {
            predicates: Default::default(),
            undefined,
            assumptions,
            losses,
            work,
            contexts,
        }
    }

    /// Joins the contexts into [`Self::predicates`], which uses them up. `points` were recorded.
    pub fn join_contexts(&mut self, program: &Program, points: &Points) {
        let contexts = std::mem::take(&mut self.contexts);
        (self.predicates).resize_with(program.predicates.len(), PredicateResult::default);
        if *points == Points::Everywhere {
            add_callers(program, &contexts, self);
        }
        if *points != Points::Nowhere {
            add_points(
                program,
                &Code::new(&CodeStore::new(program, points)),
                &contexts,
                self,
            );
        }
        add_variants(contexts, self);
    }
}

fn add_variants(contexts: Contexts, solution: &mut Solution) {
    for mut context in contexts {
        let (call, success) = match Arc::get_mut(&mut context) {
            Some(own) => (std::mem::take(&mut own.call), own.success.take()),
            None => (context.call.clone(), context.success.clone()),
        };
        let summary = &mut solution.predicates[context.predicate];
        summary.widenings += usize::from(context.widened);
        summary.groundness = join_options(
            summary.groundness.take(),
            context.groundness.clone(),
            join_groundness,
        );
        summary.variants.push(VariantResult {
            call,
            success,
            determinism: context.answers.determinism,
            is_declared: context.is_declared,
        });
    }
    solution.predicates.iter_mut().for_each(join_variants);
}

fn add_callers(program: &Program, contexts: &Contexts, solution: &mut Solution) {
    for context in contexts {
        let clauses = &program.predicate(context.predicate).clauses;
        for event in &context.events {
            let callee = match event.kind {
                EventKind::Calls { callee, .. } => contexts[callee].predicate,
                EventKind::AppliesSummary {
                    predicate: callee, ..
                } => callee,
                _ => continue,
            };
            let place = clauses[event.clause as usize].place_of(event.goal);
            solution.predicates[callee]
                .callers
                .push((context.predicate, place));
        }
    }
}

fn join_variants(summary: &mut PredicateResult) {
    summary.callers.sort_unstable();
    summary.callers.dedup();
    summary.variants.sort_by(|a, b| a.call.cmp(&b.call));
    summary.variants.dedup_by(|later, kept| {
        let is_same = later.call.is_alike(&kept.call);
        if is_same {
            kept.call.join(&later.call);
            join_into(&mut kept.success, later.success.as_ref());
            kept.determinism = kept.determinism.join(later.determinism);
            kept.is_declared |= later.is_declared;
        }
        is_same
    });
    summary.determinism =
        (summary.variants.iter().map(|variant| variant.determinism)).reduce(Determinism::join);
    for variant in &summary.variants {
        join_into(&mut summary.call, Some(&variant.call));
        join_into(&mut summary.success, variant.success.as_ref());
    }
}

fn add_points(program: &Program, code: &Code, contexts: &Contexts, solution: &mut Solution) {
    // For each clause of each predicate, where its points start.
    let mut starts = index_vec::index_vec![Vec::new(); program.predicates.len()];
    for (at, predicate) in program.predicates.iter_enumerated() {
        if predicate.origin != Origin::Project {
            continue;
        }
        if !predicate
            .clauses
            .iter()
            .any(|clause| code.points.cover(clause))
        {
            continue;
        }
        let points = &mut solution.predicates[at].points;
        for (clause, compiled) in code.of(at).clauses.iter().enumerate() {
            starts[at].push(points.len());
            let names = compiled.source.tree.var_names();
            points.extend(
                compiled
                    .points()
                    .into_iter()
                    .map(|(term, shown)| PointResult {
                        clause,
                        after: Place {
                            file: compiled.source.place.file,
                            span: term.span(),
                        },
                        variables: shown.into_iter().map(|var| names[var as usize]).collect(),
                        modes: None,
                    }),
            );
        }
    }
    for context in contexts {
        let at = context.predicate;
        for event in &context.events {
            // A unit that was kept may have more points than are wanted now.
            if let EventKind::Point(modes) = &event.kind
                && code
                    .points
                    .cover(&program.predicate(at).clauses[event.clause as usize])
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
