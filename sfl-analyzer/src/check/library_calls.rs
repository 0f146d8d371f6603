//! Calls that bring a library predicate, or a grammar, a term that it has no use for.
//!
//! The types are those of the callee's context, so they cost the solver nothing.

use std::collections::BTreeMap;

use super::call_graph::CallGraph;
use super::clauses::{head, is_swi, type_name};
use super::wrong_types::is_reached_unguarded;
use crate::analysis::{ContextId, EventId, EventKind, Kinds, WrongType};
use crate::builtins::{self, BuiltinType};
use crate::diagnostic::Finding;
use crate::program::terms::list;
use crate::program::{Clause, Origin};
use crate::syntax::Term;

/// How many contexts of one grammar are searched for terminals.
const MAX_NONTERMINALS: usize = 64;

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let mut found = BTreeMap::new();
    for (id, context) in call_graph.contexts.iter_enumerated() {
        let callee = call_graph.predicate(id);
        let calls = call_graph
            .callers(id)
            .iter()
            .copied()
            .filter(|&at| call_graph.is_own(at));
        let is_sure = |&at: &EventId| {
            !call_graph.clause(at).optional
                && !call_graph.context(at.context).widened
                && is_reached_unguarded(call_graph, at)
        };
        if callee.origin == Origin::Project {
            let phrases = calls.filter(|&at| {
                call_graph
                    .goal(at)
                    .functor()
                    .is_some_and(|key| key.0 == "phrase")
            });
            for at in phrases.filter(is_sure) {
                found.extend(
                    other_letters(call_graph, at, id).map(|finding| (finding.place, finding)),
                );
            }
        } else if let Some(record) = builtins::of_model(&callee.name, callee.arity) {
            let mut takes = record.takes().iter().enumerate();
            let Some(wrong) = takes.find_map(|(argument, &expected)| {
                let given = context.call.type_at(argument);
                // A partial list will do, and so will one that ends in another term before it is walked so far.
                let is_cell =
                    matches!(expected, BuiltinType::List(_)) && given.kinds().meets(Kinds::CONS);
                (!is_cell && !given.may_unify(expected.into())).then_some(WrongType {
                    argument,
                    expected,
                    given,
                })
            }) else {
                continue;
            };
            // A test may be meant to fail for such a term, if it passes for others.
            let is_direct = |&at: &EventId| call_graph.goal(at).functor() == Some(callee.key());
            for at in calls
                .filter(is_direct)
                .filter(|&at| !(call_graph.event(at).setting.tested && call_graph.ever_passes(at)))
                .filter(is_sure)
            {
                found
                    .entry(call_graph.place(at))
                    .or_insert_with(|| explain(call_graph, at, wrong));
            }
        }
    }
    found.into_values().collect()
}

fn explain(call_graph: &CallGraph, at: EventId, wrong: WrongType) -> Finding {
    let (callee, number) = (call_graph.callee_name(at), wrong.argument + 1);
    let message = format!(
        "argument {number} of {callee} must be {}",
        type_name(wrong.expected)
    );
    Finding::warning(call_graph.place(at), "type", message)
        .label(format!(
            "gets `{}`, and so fails or raises",
            wrong.given.description()
        ))
        .related(call_graph.way_in(at.context))
        .help("check the argument, and the order of the arguments")
}

/// Characters for a grammar whose terminals are all codes, or the reverse.
fn other_letters(call_graph: &CallGraph, at: EventId, start: ContextId) -> Option<Finding> {
    let input = call_graph.predicate(start).arity.checked_sub(2)?;
    let given = call_graph
        .context(start)
        .call
        .type_at(input)
        .element()
        .kinds();
    let (what, wanted, help) = match given {
        Kinds::ATOM => (
            "characters",
            Kinds::INTEGER,
            "convert the text with atom_codes/2 or string_codes/2",
        ),
        Kinds::INTEGER => (
            "codes",
            Kinds::ATOM,
            "convert the text with atom_chars/2 or string_chars/2",
        ),
        _ => return None,
    };
    let (mut reached, mut next, mut first) = (vec![start], 0, None);
    while let Some(&context) = reached.get(next) {
        next += 1;
        let predicate = call_graph.predicate(context);
        if predicate.origin != Origin::Project
            || predicate.dynamic
            || predicate.open
            || next > MAX_NONTERMINALS
        {
            return None;
        }
        for clause in predicate
            .clauses
            .iter()
            .filter(|it| super::clauses::is_nonterminal(call_graph.program, it, head(it)))
        {
            for terminal in terminals(clause) {
                (crate::analysis::Type::of_term(terminal).kinds() == wanted).then_some(())?;
                first = first.or(Some(clause.place_of(terminal.id())));
            }
        }
        for event in &call_graph.context(context).events {
            if let EventKind::Calls { callee, .. } = event.kind
                && !reached.contains(&callee)
            {
                reached.push(callee);
            }
        }
    }
    let other = if wanted == Kinds::ATOM {
        "an atom"
    } else {
        "a code"
    };
    Some(
        Finding::warning(
            call_graph.place(at),
            "type",
            format!("this grammar is given {what}, which none of its terminals matches"),
        )
        .label(format!("the input is a list of {what}"))
        .related([(
            first.filter(|_| is_swi(call_graph.program))?,
            format!("each terminal is {other}"),
        )])
        .help(help),
    )
}

/// Those that a grammar rule has in its head, and in the equations that its translation adds.
fn terminals(rule: &Clause) -> impl Iterator<Item = Term<'_>> {
    let is_list = |term: Term<'_>| matches!(term.kind(), crate::syntax::Kind::Var(var) if rule.tree.var_names()[var as usize] == "_");
    let equations = rule.lowered().sites().map(|site| site.term());
    let equated = equations
        .filter(move |goal| goal.is("=", 2) && is_list(goal.arg(0)))
        .map(|goal| goal.arg(1));
    let lists = [head(rule).arg(head(rule).arity() - 2)]
        .into_iter()
        .chain(equated);
    lists.flat_map(|terminals| list(terminals).0)
}
