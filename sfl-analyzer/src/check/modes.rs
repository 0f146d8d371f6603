//! Calls and exits that contradict every declared mode of their predicate.

use std::collections::{BTreeMap, BTreeSet};

use super::call_graph::CallGraph;
use super::clauses::DeclaredModes;
use crate::analysis::{Context, ContextId, EventId, Modes};
use crate::diagnostic::{Finding, Level};
use crate::program::Mark;
use crate::program::modes::{DeclaredMode, Promise};

/// An argument, what it is, and what the mode says that it is.
type Breach = (usize, &'static str, &'static str);

pub(super) fn check(call_graph: &CallGraph, declared: &DeclaredModes) -> Vec<Finding> {
    let mut found = BTreeMap::new();
    // For each predicate with a loose comment, the first wrong call and the places of all.
    let mut loose = BTreeMap::new();
    // For each predicate, the first context whose exit is wrong.
    let mut exits = BTreeMap::new();
    for (id, context) in call_graph.contexts.iter_enumerated() {
        let modes = declared.get(&context.predicate);
        let Some(modes) = modes.filter(|_| !call_graph.is_supposed(id)) else {
            continue;
        };
        let fitting: Vec<&DeclaredMode> = modes
            .iter()
            .filter(|mode| call_breach(mode, context).is_none())
            .collect();
        if let Some(breach) = call_breach(&modes[0], context).filter(|_| fitting.is_empty()) {
            for &call in call_graph
                .callers(id)
                .iter()
                .filter(|&&call| call_graph.is_own(call) && call_graph.happens(call))
            {
                if modes[0].is_comment && modes[0].args[breach.0].call == Mark::Nonvar {
                    let first = (id, breach, BTreeSet::new());
                    let (.., calls) = loose.entry(modes[0].place).or_insert(first);
                    calls.insert(call_graph.place(call));
                    continue;
                }
                let wrong = || wrong_call(call_graph, call, id, modes, breach);
                found.entry(call_graph.place(call)).or_insert_with(wrong);
            }
        } else if let Some(exit) = &context.success {
            let breaches: Option<Vec<Breach>> = fitting
                .iter()
                .map(|mode| exit_breach(mode, &context.call, exit))
                .collect();
            if let Some(breaches) = breaches {
                exits
                    .entry(context.predicate)
                    .or_insert((id, fitting[0], breaches[0]));
            }
        }
    }
    let exits = exits
        .into_values()
        .map(|(id, declared, breach)| wrong_exit(call_graph, id, declared, breach));
    let loose = loose
        .into_iter()
        .map(|(place, (id, (at, is, wanted), calls))| {
            let (name, number) = (call_graph.name(id), at + 1);
            let message = format!(
                "{name} is called with argument {number} {is}, but its comment says {wanted}"
            );
            Finding::new(Level::Note, place, "mode", message)
                .label("no mode fits the calls")
                .related(
                    calls
                        .into_iter()
                        .map(|call| (call, "called here".to_owned())),
                )
                .help("write `?` for the argument, or add a line for this mode")
        });
    found.into_values().chain(exits).chain(loose).collect()
}

fn call_breach(mode: &DeclaredMode, context: &Context) -> Option<Breach> {
    mode.args.iter().enumerate().find_map(|(at, arg)| {
        let mark = arg.call;
        let partly = mark == Mark::Ground && context.unground.contains(&at);
        breach(mark, &context.call, at).or(partly.then_some((at, "not ground", "ground")))
    })
}

fn breach(mark: Mark, modes: &Modes, at: usize) -> Option<Breach> {
    match mark {
        Mark::Ground if modes.free.contains(&at) => Some((at, "unbound", "ground")),
        Mark::Nonvar if modes.free.contains(&at) => Some((at, "unbound", "bound")),
        Mark::Fresh if modes.nonvar.contains(&at) => Some((at, "bound", "unbound")),
        _ => None,
    }
}

fn exit_breach(mode: &DeclaredMode, call: &Modes, exit: &Modes) -> Option<Breach> {
    // The tail of a difference list is unbound too, but it is part of another argument.
    let is_alone = |at: usize| {
        let mut shared = exit.sharing.iter().chain(&exit.cliques);
        !shared.any(|group| group.len() > 1 && group.contains(&at))
    };
    mode.args
        .iter()
        .enumerate()
        .find_map(|(at, arg)| match arg.exit {
            Promise::Is(mark) => breach(mark, exit, at),
            Promise::Output if exit.free.contains(&at) && is_alone(at) => {
                Some((at, "unbound", "an output"))
            }
            Promise::Unchanged if call.free.contains(&at) && exit.nonvar.contains(&at) => {
                Some((at, "bound", "left alone"))
            }
            _ => None,
        })
}

fn wrong_call(
    call_graph: &CallGraph,
    call: EventId,
    callee: ContextId,
    modes: &[DeclaredMode],
    (at, is, wanted): Breach,
) -> Finding {
    let (name, number) = (call_graph.name(callee), at + 1);
    let message = match modes {
        [_] => format!("{name} is called with argument {number} {is}, but it is declared {wanted}"),
        _ => format!(
            "this call of {name} fits none of its {} declared modes",
            modes.len()
        ),
    };
    let mut related: Vec<_> = modes
        .iter()
        .map(|mode| (mode.place, "a declared mode".to_owned()))
        .collect();
    related.extend(call_graph.way_in(call.context));
    Finding::warning(call_graph.place(call), "mode", message)
        .label(format!("argument {number} is {is}"))
        .related(related)
        .help("change the call, or declare this mode too if it is meant")
}

fn wrong_exit(
    call_graph: &CallGraph,
    context: ContextId,
    declared: &DeclaredMode,
    (at, is, wanted): Breach,
) -> Finding {
    let (name, number) = (call_graph.name(context), at + 1);
    let level = if declared.is_comment {
        Level::Note
    } else {
        Level::Warning
    };
    Finding::new(
        level,
        declared.place,
        "mode",
        format!("{name} succeeds with argument {number} {is}, but it is declared {wanted}"),
    )
    .label(format!("argument {number} is {is} on success"))
    .related(call_graph.way_in(context))
    .help("change the clauses, or the declaration if this is meant")
}
