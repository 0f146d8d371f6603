//! Goals that can only fail or loop, where that is not plainly meant.
//!
//! Failing is how Prolog chooses. So a goal counts only outside conditions and disjunctions, and
//! only the innermost cause is reported.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::call_graph::CallGraph;
use super::clauses::{clash, conjuncts};
use crate::analysis::{ContextId, EventId, EventKind, Evidence};
use crate::builtins::{self, Primitive};
use crate::diagnostic::{Basis, Finding};

/// The most contexts that are searched for the end of a loop.
const MAX_LOOP: usize = 16;

enum Cause {
    Clash,
    Test,
    NoClause,
    Loop,
}

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let succeeding = call_graph
        .contexts
        .iter()
        .filter(|context| context.success.is_some());
    let succeeding: FxHashSet<_> = succeeding.map(|context| context.predicate).collect();
    let mut found = BTreeMap::new();
    for (at, evidence) in call_graph.evidence() {
        let setting = call_graph.event(at).setting;
        if !matches!(evidence, Evidence::Fails)
            || setting.tested
            || setting.caught
            || !call_graph.is_own(at)
            || call_graph.ever_passes(at)
        {
            continue;
        }
        let context = call_graph.context(at.context);
        // Otherwise the clause may be meant for callers that these entries do not have.
        let is_for_any_caller = context.root.is_some()
            && context.call.nonvar.is_empty()
            && context.call.free.is_empty();
        let is_expected = |call: &EventId| call_graph.event(*call).setting.tested;
        let is_fatal = !succeeding.contains(&context.predicate)
            && call_graph.predicate(at.context).clauses.len() == 1
            && (context.root.is_some() || !call_graph.callers(at.context).iter().all(is_expected));
        if let Some(cause) = cause(call_graph, at, is_for_any_caller || is_fatal) {
            found
                .entry(call_graph.place(at))
                .or_insert_with(|| explain(call_graph, at, &cause));
        }
    }
    found.into_values().collect()
}

fn cause(call_graph: &CallGraph, at: EventId, counts_here: bool) -> Option<Cause> {
    let goal = call_graph.goal(at);
    let (name, arity) = goal.functor()?;
    let Some(callee) = call_graph.callee(at) else {
        return match Primitive::lookup(&name, arity)
            .filter(|_| counts_here && !call_graph.raises(at))?
        {
            // What a test asserts is for a run of the tests to judge.
            _ if call_graph.predicate(at.context).hidden && call_graph.event(at).position > 1 => {
                None
            }
            Primitive::Unify => Some(Cause::Clash),
            _ if builtins::is_test(&name, arity) => Some(Cause::Test),
            _ => None,
        };
    };
    let predicate = call_graph.predicate(callee);
    // A predicate without clauses is a hook, or a table that is empty on purpose.
    if (predicate.name, predicate.arity) != (name, arity) || predicate.clauses.is_empty() {
        return None;
    }
    // One fact is a switch that is set by hand, if another clause is there for its other value.
    if matches!(&predicate.clauses[..], [only] if only.body.is_none())
        && call_graph.predicate(at.context).clauses.len() > 1
    {
        return None;
    }
    if !call_graph.enters_a_clause(callee) {
        let mut heads = predicate
            .clauses
            .iter()
            .map(|clause| clause.tree.term(clause.head));
        let is_written = heads.all(|head| clash(head, goal));
        return (counts_here || is_written).then_some(Cause::NoClause);
    }
    (only_loops(call_graph, at, callee)).then_some(Cause::Loop)
}

/// Whether the call leads back to its own predicate, every way ends in such a call, and nothing
/// is done on the way. A server's loop reads, writes or throws.
fn only_loops(call_graph: &CallGraph, at: EventId, first: ContextId) -> bool {
    let mut members = vec![first];
    let mut next = 0;
    while let Some(&context) = members.get(next) {
        next += 1;
        let own = call_graph.context(context);
        if own.success.is_some() || members.len() > MAX_LOOP || call_graph.predicate(context).tabled
        {
            return false;
        }
        for (event, index) in own.events.iter().zip(0..) {
            let goal = EventId { context, index };
            if let EventKind::Evidence(Evidence::Fails) = event.kind {
                match call_graph
                    .callee(goal)
                    .filter(|_| only_computes_before(call_graph, goal))
                {
                    Some(callee) if members.contains(&callee) => {}
                    Some(callee) => members.push(callee),
                    None => return false,
                }
            }
        }
    }
    let own = call_graph.context(at.context).predicate;
    members
        .iter()
        .any(|&member| call_graph.context(member).predicate == own)
}

/// Whether the goals before this one are unifications, tests and arithmetic.
fn only_computes_before(call_graph: &CallGraph, at: EventId) -> bool {
    let goals = conjuncts(call_graph.clause(at));
    let mut earlier = goals.take_while(|goal| goal.id() != call_graph.goal(at).id());
    earlier.all(|goal| {
        goal.functor().is_some_and(|(name, arity)| {
            matches!(
                Primitive::lookup(&name, arity),
                Some(Primitive::Unify | Primitive::Cut | Primitive::True)
            ) || name == "is"
                || builtins::is_test(&name, arity)
        })
    })
}

fn explain(call_graph: &CallGraph, at: EventId, cause: &Cause) -> Finding {
    let callee = call_graph.callee_name(at);
    let (message, label, help) = match cause {
        Cause::Clash => (
            "this unification never succeeds".into(),
            "the two sides clash",
            "a variable cannot take a second value: was a new one meant?",
        ),
        Cause::Test => (
            format!("this {callee} test never succeeds"),
            "always false",
            "check the variable's name, and the order of the goals",
        ),
        Cause::NoClause => (
            format!("no clause of {callee} matches this call"),
            "never succeeds",
            "compare the arguments with the heads of the clauses",
        ),
        Cause::Loop => (
            format!("this call of {callee} can only fail or loop"),
            "no clause ends the recursion",
            "add a base case, or mend the one that does not match",
        ),
    };
    // The same goal in several clauses fails for one reason.
    let place = call_graph.place(at);
    let text = call_graph.program.files[place.file]
        .text
        .get(place.span.range());
    let basis = match (cause, call_graph.goal(at).functor()) {
        (Cause::NoClause | Cause::Loop, Some(key)) => Basis::WholePredicate(key),
        _ => Basis::Code,
    };
    Finding::warning(place, "never-succeeds", message)
        .basis(basis)
        .cause(text.unwrap_or_default())
        .label(label)
        .related(call_graph.way_in(at.context))
        .help(help)
}
