//! Unifications that may build a cyclic term.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::call_graph::CallGraph;
use crate::analysis::{EventId, Evidence};
use crate::diagnostic::Finding;
use crate::syntax::Term;

/// Adds the warnings. Gives how many of the user's unifications are safe, and their total.
pub(super) fn check(call_graph: &CallGraph, diagnostics: &mut Vec<Finding>) -> (usize, usize) {
    let mut unifications = FxHashSet::default();
    let (mut cycles, mut called_cycles) = (Vec::new(), Vec::new());
    for (at, evidence) in call_graph.evidence() {
        match evidence {
            Evidence::Unifies if call_graph.is_own(at) => {
                _ = unifications.insert(call_graph.place(at))
            }
            Evidence::MayCycle => cycles.push(at),
            Evidence::MayCycleAsTerm => called_cycles.push(at),
            _ => {}
        }
    }
    let mut found = BTreeMap::new();
    let mut report = |at: EventId, goal: Term| {
        let place = call_graph.clause(at).place_of(goal.id());
        found
            .entry(place)
            .or_insert_with(|| explain(call_graph, at, goal));
    };
    // A cycle in a library is shown at the user's goal that leads to it.
    for at in with_callers(call_graph, cycles, |at| !call_graph.is_own(at)) {
        report(at, call_graph.goal(at));
    }
    // An equation that was called as a term may be any that a clause on the way there holds.
    let mut searched = FxHashSet::default();
    for at in with_callers(call_graph, called_cycles, |_| true) {
        let clause = call_graph.clause(at);
        let is_new = searched.insert(clause.place);
        let goals = clause.goals().filter(|_| is_new);
        for part in goals
            .flat_map(Term::subterms)
            .filter(|part| part.is("=", 2))
        {
            if !unifications.contains(&clause.place_of(part.id())) {
                report(at, part);
            }
        }
    }
    let safe = unifications
        .iter()
        .filter(|place| !found.contains_key(place))
        .count();
    diagnostics.extend(found.into_values());
    (safe, unifications.len())
}

/// Closes `goals` under the callers of those for which `goes_on` holds, and keeps the user's own.
fn with_callers(
    call_graph: &CallGraph,
    mut goals: Vec<EventId>,
    goes_on: impl Fn(EventId) -> bool,
) -> Vec<EventId> {
    let (mut left, mut next) = (FxHashSet::default(), 0);
    while let Some(&at) = goals.get(next) {
        next += 1;
        if goes_on(at) && left.insert(at.context) {
            goals.extend(call_graph.callers(at.context));
        }
    }
    goals.retain(|&at| call_graph.is_own(at));
    goals
}

fn explain(call_graph: &CallGraph, at: EventId, goal: Term) -> Finding {
    let (subject, help) = if call_graph.event(at).position == 0 {
        (
            "this head".into(),
            "give the repeated variable a second name, and call unify_with_occurs_check/2 on the two",
        )
    } else if goal.is("=", 2) {
        (
            "this unification".into(),
            "use unify_with_occurs_check/2 if it should fail instead",
        )
    } else {
        (
            format!("this call of {}", call_graph.callee_name(at)),
            "pass a new variable for the result, and call unify_with_occurs_check/2 on it",
        )
    };
    Finding::warning(
        call_graph.clause(at).place_of(goal.id()),
        "occurs-check",
        format!("{subject} may build a cyclic term"),
    )
    .label("a variable may be bound to a term that holds it")
    .related(call_graph.way_in(at.context))
    .help(help)
}
