//! Recursions that drop the one argument that could end them.
//!
//! A call with a bound argument starts with a recursive call whose arguments are all unbound. That
//! enumerates without end, and the goals after it only filter.

use std::collections::BTreeMap;

use super::call_graph::CallGraph;
use super::clauses::{conjuncts, is_fixed, may_commit};
use crate::analysis::{ContextId, EventId};
use crate::diagnostic::Finding;

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let mut found = BTreeMap::new();
    for (id, context) in call_graph.contexts.iter_enumerated() {
        let predicate = call_graph.predicate(id);
        if predicate.arity == 0
            || context.call.free.len() < predicate.arity
            || !is_fixed(predicate)
            || predicate.clauses.iter().any(may_commit)
        {
            continue;
        }
        let callers = call_graph.callers(id).iter().copied();
        let recursive: Vec<_> = callers
            .filter(|&at| call_graph.happens(at) && starts_clause(call_graph, at, id))
            .collect();
        if !recursive.iter().any(|at| at.context == id) {
            continue;
        }
        for at in recursive {
            let bound = call_graph.context(at.context).call.ground.first();
            // A caller that takes the first answer never meets the loop.
            let backtracks = |call: &&EventId| {
                !call_graph.is_own(**call)
                    || call_graph.context(call.context).predicate != context.predicate
                        && !call_graph.event(**call).setting.tested
                        && !may_commit(call_graph.clause(**call))
                        && !(call_graph
                            .clause(**call)
                            .goals()
                            .flat_map(|it| it.subterms()))
                        .any(|it| it.is("once", 1) || it.is("limit", 2))
            };
            if let (Some(bound), Some(&call)) = (
                bound,
                call_graph.callers(at.context).iter().find(backtracks),
            ) {
                (found.entry(call_graph.place(at)))
                    .or_insert_with(|| explain(call_graph, at, call, bound + 1));
            }
        }
    }
    found.into_values().collect()
}

/// Whether the call is the first goal of a clause of the predicate that it calls.
fn starts_clause(call_graph: &CallGraph, at: EventId, callee: ContextId) -> bool {
    call_graph.context(at.context).predicate == call_graph.context(callee).predicate
        && conjuncts(call_graph.clause(at)).next().map(|it| it.id())
            == Some(call_graph.goal(at).id())
}

fn explain(call_graph: &CallGraph, at: EventId, call: EventId, bound: usize) -> Finding {
    let name = call_graph.name(at.context);
    let message = format!("{name} never ends once its answers are used up");
    let cause = format!("argument {bound} is bound here, and the recursion does not get it");
    Finding::warning(call_graph.place(at), "loop", message)
        .label("called with unbound arguments only")
        .related(
            call_graph
                .is_own(call)
                .then(|| (call_graph.place(call), cause)),
        )
        .help(format!(
            "take argument {bound} apart before the recursive call"
        ))
}
