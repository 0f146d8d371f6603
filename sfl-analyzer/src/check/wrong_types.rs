//! Built-ins that a call brings a term of the wrong type.
//!
//! The types are those that the solver has inferred. What is written in the goal's own clause is
//! found by `clauses`, as an error.

use std::collections::BTreeMap;

use super::call_graph::CallGraph;
use super::clauses::{PathToGoal, is_evaluable, is_own_function, type_name};
use crate::analysis::{EventId, Evidence, WrongType};
use crate::builtins::BuiltinType;
use crate::diagnostic::Finding;
use crate::program::Program;
use crate::syntax::Atom;

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let mut found = BTreeMap::new();
    for (at, evidence) in call_graph.evidence() {
        if let Evidence::WrongType(wrong) = *evidence
            && call_graph.is_own(at)
            && !call_graph.clause(at).optional
            && !call_graph.context(at.context).widened
            && (wrong.expected != BuiltinType::Evaluable
                || cannot_be_evaluated(call_graph.program, wrong))
            && !found.contains_key(&call_graph.place(at))
            && is_reached_unguarded(call_graph, at)
        {
            found.insert(call_graph.place(at), explain(call_graph, at, wrong));
        }
    }
    found.into_values().collect()
}

fn cannot_be_evaluated(program: &Program, wrong: WrongType) -> bool {
    let is_function = |name: Atom, arity: usize| {
        is_evaluable(&name, arity) || is_own_function(program, (name, arity))
    };
    let (atoms, records) = (wrong.given.atoms(), wrong.given.records());
    atoms.is_some_and(|all| all.iter().all(|&name| !is_function(name, 0)))
        && records.is_some_and(|mut all| all.all(|(name, arity)| !is_function(name, arity)))
}

/// Whether a call of the user's leads to the goal, with no `catch/3` near it. The solver does not
/// use the failure of an earlier clause's test, so a clause after a cut may not get the term.
pub(super) fn is_reached_unguarded(call_graph: &CallGraph, at: EventId) -> bool {
    let (clause, context) = (call_graph.clause(at), call_graph.context(at.context));
    let has_catch = |at: EventId| {
        let parts = call_graph
            .clause(at)
            .goals()
            .flat_map(|goal| goal.subterms());
        call_graph.event(at).setting.caught || parts.into_iter().any(|part| part.is("catch", 3))
    };
    let earlier = &call_graph.predicate(at.context).clauses[..call_graph.event(at).clause as usize];
    let path = PathToGoal::new(clause, call_graph.goal(at));
    let leads_here = |&call: &EventId| {
        call_graph.is_own(call)
            && !has_catch(call)
            && !path.is_ruled_out_by(clause, call_graph.goal(call))
    };
    !has_catch(at)
        && !path.follows_failure()
        && (context.success.is_none() || !earlier.iter().any(super::clauses::may_commit))
        && (context.root.is_some() || call_graph.callers(at.context).iter().any(leads_here))
}

fn explain(call_graph: &CallGraph, at: EventId, wrong: WrongType) -> Finding {
    let (callee, given) = (call_graph.callee_name(at), wrong.given.description());
    let (number, expected) = (wrong.argument + 1, type_name(wrong.expected));
    let message = format!("{callee} may raise a type error: argument {number} must be {expected}");
    Finding::warning(call_graph.place(at), "type", message)
        .label(format!("gets `{given}`"))
        .related(call_graph.way_in(at.context))
        .help(match wrong.given.atoms() {
            Some(atoms) if wrong.expected == BuiltinType::Evaluable && !atoms.is_empty() && atoms.iter().all(|it| it.chars().count() == 1) => {
                "a character is no number: take its code with char_code/2, or compare it with `@<` or `==`"
            }
            _ => "compare the arguments of the calls that lead here, and their order",
        })
}
