//! Predicates that are declared to have one answer, and in which the solver finds a second, or none.

use std::collections::BTreeMap;

use super::call_graph::CallGraph;
use super::clauses::{DeclaredModes, clash, head, is_fixed, single_answer};
use crate::analysis::{ChoiceCause, ContextId, EventId, Surplus};
use crate::diagnostic::{Finding, Level};
use crate::program::modes::DeclaredAnswers;
use crate::program::{Mark, Origin, Place};

/// How many calls are followed to the cause.
const MAX_CALLS: usize = 16;
const MAX_SHOWN_HEADS: usize = 4;

pub(super) fn check(call_graph: &CallGraph, modes: &DeclaredModes) -> Vec<Finding> {
    let mut found = BTreeMap::new();
    for (id, context) in call_graph.contexts.iter_enumerated() {
        let Some((declaration, mode)) = single_answer(call_graph.program, modes, context.predicate)
        else {
            continue;
        };
        // `+` promises less than its author has in mind, so only a call with ground inputs counts.
        let inputs = mode.iter().flat_map(|mode| mode.args.iter().enumerate());
        let mut inputs = inputs.filter(|it| matches!(it.1.call, Mark::Nonvar | Mark::Ground));
        if context.root.is_some() && !context.is_declared
            || !inputs.all(|it| context.call.nonvar.contains(&it.0))
        {
            continue;
        }
        let must_succeed = mode.is_none_or(|mode| mode.answers == Some(DeclaredAnswers::Det));
        if let Some(finding) = must_succeed
            .then(|| without_clause(call_graph, id, declaration))
            .flatten()
        {
            found.entry(declaration).or_insert(finding);
        }
        if let Some((place, cause)) = cause(call_graph, id) {
            let name = call_graph.name(id);
            let level = if call_graph.predicate(id).declared_det.is_some() {
                Level::Warning
            } else {
                Level::Note
            };
            let message = format!("{name} is declared to have one answer, but may have more");
            found.entry(place).or_insert_with(|| {
                Finding::new(level, place, "determinism", message)
                    .label(cause)
                    .related([(declaration, format!("the declaration of {name}"))])
                    .help("commit with a cut, `->` or once/1, or declare it `nondet`")
            });
        }
    }
    found.into_values().collect()
}

/// A call of the user's that no clause of a `det` predicate gets through.
fn without_clause(call_graph: &CallGraph, id: ContextId, declaration: Place) -> Option<Finding> {
    let (context, predicate) = (call_graph.context(id), call_graph.predicate(id));
    if context.success.is_some() || call_graph.enters_a_clause(id) || !is_fixed(predicate) {
        return None;
    }
    let is_written = |call: &&EventId| {
        let (goal, setting) = (call_graph.goal(**call), call_graph.event(**call).setting);
        call_graph.is_own(**call)
            && !setting.tested
            && !setting.caught
            && goal.functor() == Some(predicate.key())
            && predicate
                .clauses
                .iter()
                .all(|clause| clash(head(clause), goal))
    };
    let (call, name) = (
        *call_graph.callers(id).iter().find(is_written)?,
        call_graph.name(id),
    );
    let heads = predicate.clauses.iter().take(MAX_SHOWN_HEADS);
    Some(
        Finding::warning(
            declaration,
            "determinism",
            format!("{name} is declared `det`, but fails for a call"),
        )
        .label("promises an answer")
        .related([(call_graph.place(call), "this call gets none".to_owned())])
        .related(heads.map(|clause| {
            (
                clause.place_of(clause.head),
                "this head does not match".to_owned(),
            )
        }))
        .help("add the missing case, or declare it `semidet`"),
    )
}

/// The last place of the project on the way to the second answer, and what happens there.
fn cause(call_graph: &CallGraph, mut context: ContextId) -> Option<(Place, &'static str)> {
    let mut last = None;
    for _ in 0..MAX_CALLS {
        let predicate = call_graph.predicate(context);
        let Surplus::Can(cause) = call_graph.context(context).answers.second_answer else {
            return None;
        };
        let place = |clause: u32, node: Option<_>| {
            let clause = &predicate.clauses[clause as usize];
            let is_own = predicate.origin == Origin::Project && !clause.synthetic;
            is_own.then(|| clause.place_of(node.unwrap_or(clause.head)))
        };
        let (place, words, next) = match cause {
            ChoiceCause::Clauses { first, .. } => {
                (place(first, None), "a later clause may succeed too", None)
            }
            ChoiceCause::Branches { clause, first, .. } => (
                place(clause, Some(first)),
                "a later branch may succeed too",
                None,
            ),
            ChoiceCause::Goal {
                clause,
                goal,
                callee,
            } => (place(clause, Some(goal)), "may succeed again", callee),
        };
        last = place.map(|place| (place, words)).or(last);
        match next.filter(|_| place.is_some()) {
            Some(callee) => context = callee,
            None => break,
        }
    }
    last
}
