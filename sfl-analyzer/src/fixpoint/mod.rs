//! Clauses to the table of calls and successes.

mod code;
mod domain;
mod frame;
mod kinds;
mod modes;
mod outlines;
mod rules;
mod run;
mod schedule;
mod settings;
mod solution;
mod summary;
mod table;
mod trace;
mod unit;
mod unknowns;
mod variants;

use std::collections::BTreeMap;

use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use modes::Modes;

use rustc_hash::FxHashSet;
pub(crate) use settings::Settings;
pub(crate) use solution::*;
pub(crate) use trace::*;

use self::code::Code;
use self::frame::Mutation;
use self::outlines::Outlines;
use self::unit::{Start, Unit};
use crate::program::{EntryKind, Origin, PredId, Program};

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
        volatile: Mutation::None,
    });
    let mut starts: Vec<Start> = entries.collect();
    let matters = starts_that_matter(program, &code, &starts);
    starts.retain(|start| start.root == Root::Entry(EntryKind::Given) || matters(start.predicate));
    let mut round = units(program, starts, true);
    let outlines = Outlines::plan(program, &code, &mut round);
    // For each predicate that is called with anything, the most that may change its terms meanwhile.
    let mut general: Vec<Option<Mutation>> = vec![None; program.predicates.len()];
    let mut contexts: Vec<Context> = Vec::new();
    let (done, mut total) = (AtomicUsize::new(0), 0);
    // What an unknown goal may call in another module starts a further round.
    while !round.is_empty() {
        total += round.len();
        let results = schedule::solve_all(&round, &outlines, |unit| {
            let solved = unit.solve(program, settings, &code, &outlines);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            solved
        });
        let mut escaped = Vec::new();
        for solved in results {
            for (predicate, volatile) in solved.general {
                let known = &mut general[predicate.0 as usize];
                *known = Some(volatile).max(*known);
            }
            escaped.extend(solved.escaped);
            append(&mut contexts, solved.contexts);
        }
        escaped.retain(|&(predicate, volatile)| {
            matters(predicate) && general[predicate.0 as usize] < Some(volatile)
        });
        escaped.sort_unstable();
        escaped.dedup();
        let starts =
            (escaped.into_iter()).map(|(id, volatile)| Start::escaped(program, id, volatile));
        round = units(program, starts.collect(), false);
    }
    summary::summarise(program, settings, &code, contexts)
}

/// A library is not reported, so a start within it counts only for the calls that it makes into
/// the project.
fn starts_that_matter<'p>(
    program: &'p Program,
    code: &Code,
    starts: &[Start],
) -> impl Fn(PredId) -> bool + use<'p> {
    let origin = |id: PredId| program.predicate(id).origin;
    let ids = || (0..program.predicates.len() as u32).map(PredId);
    let mut leads_in = Vec::new();
    if ids().any(|id| origin(id) == Origin::Library && !program.predicate(id).hidden) {
        let general = starts.iter().filter(|start| start.is_most_general());
        let general: FxHashSet<PredId> = general.map(|start| start.predicate).collect();
        let open = ids().filter(|id| origin(*id) == Origin::Project && !general.contains(id));
        leads_in = code
            .graph()
            .leading_to_within(open, |id| origin(id) != Origin::Project);
    }
    move |id| {
        program.predicate(id).origin != Origin::Library
            || leads_in.get(id.0 as usize) != Some(&false)
    }
}

fn units(program: &Program, starts: Vec<Start>, is_first: bool) -> Vec<Unit> {
    let mut by_module = BTreeMap::<_, Vec<Start>>::new();
    for start in starts {
        let module = program.predicate(start.predicate).module;
        by_module.entry(module).or_default().push(start);
    }
    (by_module.into_iter().map(|(module, starts)| Unit {
        module,
        starts,
        is_first,
    }))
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
