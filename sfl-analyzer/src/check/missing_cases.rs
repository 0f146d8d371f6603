//! A constructor that the program builds, and passes to a predicate that takes only its siblings.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::call_graph::CallGraph;
use super::clauses::{head, indicator, is_fixed};
use crate::analysis::{ContextId, EventId};
use crate::diagnostic::Finding;
use crate::program::{Key, Place, PredId, Procedure};

/// One sibling makes no family.
const MIN_SIBLINGS: usize = 2;
/// A longer predicate is a table.
const MAX_CLAUSES: usize = 256;

/// The functors that the calls of one predicate may bring in one argument.
#[derive(Default)]
struct Passed {
    functors: FxHashSet<Key>,
    /// Those that no head has, each with a call that brings it.
    missing: BTreeMap<Key, EventId>,
}

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let mut passed = BTreeMap::<(PredId, usize), Passed>::new();
    for (id, context) in call_graph.contexts.iter_enumerated() {
        let predicate = call_graph.predicate(id);
        if !(MIN_SIBLINGS..=MAX_CLAUSES).contains(&predicate.clauses.len()) {
            continue;
        }
        for (at, given) in context.call.types.iter().enumerate() {
            let functors = Vec::from_iter(given.records().into_iter().flatten());
            if functors.is_empty() || !selects_by_functor(predicate, at) {
                continue;
            }
            let known = passed.entry((context.predicate, at)).or_default();
            let is_taken = |key: &Key| cases(predicate, at).any(|case| case.0 == *key);
            // A term of another family altogether is a call that is meant to fail.
            let call = functors
                .iter()
                .any(is_taken)
                .then(|| expecting_call(call_graph, id))
                .flatten();
            for &key in functors.iter().filter(|key| !is_taken(key)) {
                known.missing.extend(call.map(|call| (key, call)));
            }
            known.functors.extend(functors);
        }
    }
    let explained = passed.into_iter().filter_map(|((id, at), passed)| {
        explain(call_graph, call_graph.program.predicate(id), at, &passed)
    });
    explained.collect()
}

fn selects_by_functor(predicate: &Procedure, at: usize) -> bool {
    predicate
        .clauses
        .iter()
        .all(|clause| !head(clause).arg(at).is_var())
        && is_fixed(predicate)
}

/// The functor of each head in this argument, with its place.
fn cases(predicate: &Procedure, at: usize) -> impl Iterator<Item = (Key, Place)> {
    predicate.clauses.iter().filter_map(move |clause| {
        let case = head(clause).arg(at);
        Some((case.functor()?, clause.place_of(case.id())))
    })
}

/// A call of the user's for which to fail is no answer.
fn expecting_call(call_graph: &CallGraph, context: ContextId) -> Option<EventId> {
    let is_from_afar = |call: &EventId| {
        call_graph.context(call.context).predicate != call_graph.context(context).predicate
    };
    let calls = call_graph.callers(context).iter().copied();
    let expecting =
        calls.filter(|&call| call_graph.is_own(call) && !call_graph.event(call).setting.tested);
    expecting.max_by_key(is_from_afar)
}

/// Types allow more than a run brings, so it takes a second sign: a clause for a functor that no
/// call brings, and that resembles the missing one.
fn explain(
    call_graph: &CallGraph,
    predicate: &Procedure,
    at: usize,
    passed: &Passed,
) -> Option<Finding> {
    let unused =
        || cases(predicate, at).filter(|case| case.0.1 > 0 && !passed.functors.contains(&case.0));
    let (missing, call, (meant, place)) = passed.missing.iter().find_map(|(&missing, &call)| {
        Some((
            missing,
            call,
            unused().find(|case| resembles(missing, case.0))?,
        ))
    })?;
    let (owner, missing, meant) = (
        indicator(predicate.key()),
        indicator(missing),
        indicator(meant),
    );
    Some(
        Finding::warning(
            place,
            "missing-case",
            format!("{owner} is given {missing}, for which it has no clause"),
        )
        .label(format!("this takes {meant}, which no call brings"))
        .related([(
            call_graph.place(call),
            format!("this call may bring {missing}"),
        )])
        .help(format!(
            "use one name for both, or add a clause for {missing}"
        )),
    )
}

/// The same name at another arity, a slip of the hand, or an abbreviation.
fn resembles(one: Key, other: Key) -> bool {
    let abbreviates = |short: Key, long: Key| short.0.len() >= 3 && long.0.starts_with(&*short.0);
    crate::program::suggest::nearest(one, [other]).is_some()
        || one.1 == other.1 && (abbreviates(one, other) || abbreviates(other, one))
}
