//! Clauses to the table of calls and successes.

mod code;
mod domain;
mod frame;
mod kinds;
mod modes;
mod rules;
mod run;
mod settings;
mod solution;
mod summary;
mod table;
mod trace;
mod unit;
mod variants;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use modes::Modes;
use rayon::prelude::*;
pub(crate) use settings::Settings;
pub(crate) use solution::*;
pub(crate) use trace::*;

use self::code::Code;
use self::unit::{Solved, Start, Unit};
use crate::program::Program;

/// Solves `program` from its entries, on the current rayon pool. `progress` is given the parts
/// that are done and their total.
pub(crate) fn solve(
    program: &Program,
    settings: &Settings,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Solution {
    let code = Code::new(program, settings.points);
    let entries = program.entries.iter().map(|entry| Start {
        predicate: entry.predicate,
        args: entry.args.clone(),
        root: Root::Entry(entry.kind),
    });
    let mut starts: Vec<Start> = entries.collect();
    let mut takes_anything = vec![false; program.predicates.len()];
    let mut contexts: Vec<Context> = Vec::new();
    let (done, mut total) = (AtomicUsize::new(0), 0);
    // What an unknown goal may call in another module starts a further round.
    while !starts.is_empty() {
        for start in starts.iter().filter(|start| start.is_most_general()) {
            takes_anything[start.predicate.0 as usize] = true;
        }
        let units = units(program, std::mem::take(&mut starts));
        total += units.len();
        let solve_unit = |unit: &Unit| {
            let solved = unit.solve(program, settings, &code);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            solved
        };
        let results: Vec<Solved> = match &units[..] {
            [unit] => vec![solve_unit(unit)],
            _ => units.par_iter().with_max_len(1).map(solve_unit).collect(),
        };
        let mut escaped = Vec::new();
        for (unit, solved) in units.iter().zip(results) {
            for predicate in solved.escaped {
                if program.predicate(predicate).module == unit.module {
                    takes_anything[predicate.0 as usize] = true;
                } else {
                    escaped.push(predicate);
                }
            }
            append(&mut contexts, solved.contexts);
        }
        escaped.retain(|predicate| !takes_anything[predicate.0 as usize]);
        escaped.sort_unstable();
        escaped.dedup();
        starts.extend(
            escaped
                .into_iter()
                .map(|predicate| Start::escaped(program, predicate)),
        );
    }
    summary::summarise(program, settings, &code, contexts)
}

fn units(program: &Program, starts: Vec<Start>) -> Vec<Unit> {
    let mut by_module = BTreeMap::<_, Vec<Start>>::new();
    for start in starts {
        let module = program.predicate(start.predicate).module;
        by_module.entry(module).or_default().push(start);
    }
    (by_module
        .into_iter()
        .map(|(module, starts)| Unit { module, starts }))
    .collect()
}

/// Adds the contexts of a unit, which numbers them from 0.
fn append(all: &mut Vec<Context>, mut more: Vec<Context>) {
    if all.is_empty() {
        *all = more;
        return;
    }
    for event in more.iter_mut().flat_map(|context| &mut context.events) {
        if let Happening::Calls(callee) = &mut event.what {
            *callee += all.len() as u32;
        }
    }
    all.append(&mut more);
}
