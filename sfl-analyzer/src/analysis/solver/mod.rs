//! The fixpoint: compiled clauses and entries to the contexts that a run can reach.
//!
//! The entries of each module are a `unit`, which is solved with a `table` of its own. So units run
//! on any thread (`schedule`), and the result does not depend on which comes first. `variants`
//! bounds the contexts of one predicate, and `summaries` and `clients` the work that units repeat. What an unknown
//! goal may call in another module starts a further round of units. Once `database` has the types
//! of what is asserted, all is solved once more.

mod clients;
mod collector;
mod database;
mod description;
mod schedule;
mod summaries;
mod table;
mod unit;
mod variants;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashSet;

use self::summaries::Summaries;
use self::unit::{Start, Unit};
use crate::analysis::budgets::MAX_CONTEXTS_SOLVED_TWICE;
use crate::analysis::determinism;
use crate::analysis::effects::Mutation;
use crate::analysis::effects::StaticFacts;
use crate::analysis::environment::Environment;
use crate::analysis::ir::Code;
use crate::analysis::results::{self, Contexts, EventKind, Root, Solution};
use crate::analysis::settings::Settings;
use crate::program::{EntryKind, Origin, PredId, Program};

/// Solves `program` from its entries, on the current rayon pool. `progress` is given the parts
/// that are done and their total.
pub(crate) fn solve(
    program: &Program,
    settings: &Settings,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Solution {
    let env = Environment::new(program, settings);
    let facts = StaticFacts::new(Code::new(program, settings.points));
    let entries = program.entries.iter().map(|entry| Start {
        predicate: entry.predicate,
        args: entry.args.clone(),
        root: Root::Entry(entry.kind),
        volatile: Mutation::None,
    });
    let mut starts: Vec<Start> = entries.collect();
    let matters = starts_that_matter(program, &facts, &starts);
    starts.retain(|start| start.root == Root::Entry(EntryKind::Given) || matters(start.predicate));
    let mut round = units(program, starts, true);
    let clients = clients::set_apart(program, &facts, &mut round);
    let summaries = Summaries::plan(program, &facts, &mut round);
    let pass = |progress| {
        let first_rounds = [round.clone(), clients.clone()];
        solve_units(&env, &facts, &summaries, first_rounds, &matters, progress)
    };
    let mut contexts = pass(progress);
    if contexts.len() <= MAX_CONTEXTS_SOLVED_TWICE && !settings.flat && !settings.is_cancelled() {
        let fact_types = database::fact_types(&facts, &contexts);
        if !fact_types.is_empty() {
            summaries.fact_types.get_or_init(|| fact_types);
            contexts = pass(&|_, _| {});
        }
    }
    if settings.is_cancelled() {
        contexts.clear();
    }
    let answers = determinism::infer(program, &contexts, settings.evidence);
    for (context, answers) in contexts.iter_mut().zip(answers) {
        context.answers = answers;
    }
    let mut solution = results::collect(program, settings, &facts.code, contexts);
    (solution.equations, solution.closures) = env.operator_work();
    solution
}

/// One pass over all units.
fn solve_units<'r>(
    env: &'r Environment<'r>,
    facts: &'r StaticFacts<'r>,
    summaries: &'r Summaries,
    first_rounds: [Vec<Unit>; 2],
    matters: &impl Fn(PredId) -> bool,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Contexts {
    let program = env.program;
    let [mut round, mut clients] = first_rounds;
    // For each predicate that is called with anything, the most that may change its terms meanwhile.
    let mut general: IndexVec<PredId, Option<Mutation>> =
        index_vec![None; program.predicates.len()];
    let mut contexts: Contexts = Contexts::new();
    let (done, mut total) = (AtomicUsize::new(0), 0);
    // What an unknown goal may call in another module starts a further round.
    let mut escaped = Vec::new();
    while !(round.is_empty() && clients.is_empty()) {
        total += round.len();
        let results = schedule::solve_all(&round, summaries, |unit| {
            let solved = unit.solve(env, facts, summaries);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            solved
        });
        for solved in results {
            for (predicate, volatile) in solved.general {
                let known = &mut general[predicate];
                *known = Some(volatile).max(*known);
            }
            escaped.extend(solved.escaped);
            append(&mut contexts, solved.contexts);
        }
        if !clients.is_empty() {
            round = std::mem::take(&mut clients);
            continue;
        }
        escaped.retain(|&(predicate, volatile)| {
            matters(predicate) && general[predicate] < Some(volatile)
        });
        escaped.sort_unstable();
        escaped.dedup();
        let starts =
            (escaped.drain(..)).map(|(id, volatile)| Start::escaped(program, id, volatile));
        round = units(program, starts.collect(), false);
    }
    contexts
}

/// A library is not reported, so a start within it counts only for the calls that it makes into
/// the project.
fn starts_that_matter<'p>(
    program: &'p Program,
    facts: &StaticFacts,
    starts: &[Start],
) -> impl Fn(PredId) -> bool + use<'p> {
    let origin = |id: PredId| program.predicate(id).origin;
    let ids = || program.predicates.indices();
    let mut leads_in = IndexVec::new();
    if ids().any(|id| origin(id) == Origin::Library && !program.predicate(id).hidden) {
        let general = starts.iter().filter(|start| start.is_most_general());
        let general: FxHashSet<PredId> = general.map(|start| start.predicate).collect();
        let open = ids().filter(|id| origin(*id) == Origin::Project && !general.contains(id));
        leads_in = facts
            .graph()
            .leading_to_within(open, |id| origin(id) != Origin::Project);
    }
    move |id| program.predicate(id).origin != Origin::Library || leads_in.get(id) != Some(&false)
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
fn append(all: &mut Contexts, mut more: Contexts) {
    if all.is_empty() {
        *all = more;
        return;
    }
    for event in more.iter_mut().flat_map(|context| &mut context.events) {
        if let EventKind::Calls { callee, .. } = &mut event.kind {
            *callee += all.len();
        }
    }
    all.append(&mut more);
}
