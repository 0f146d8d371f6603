//! The fixpoint: compiled clauses and entries to the contexts that a run can reach.
//!
//! The entries of each module are a `unit`, which is solved with a `table` of its own. So units run
//! on any thread (`schedule`), and the result does not depend on which comes first. `variants`
//! bounds the contexts of one predicate, and `summaries` and `clients` the work that units repeat. What an unknown
//! goal may call in another module starts a further round of units. Once `database` has the types
//! of what is asserted, the units that read those are solved once more. Last, `answers` counts the
//! answers of each context. On request, a `first_pass` with Pos alone comes before all that.
//!
//! A unit notes what it `reads`. So `memory` can keep it for the next analysis, and `carry_over`
//! can tell whether an edit has touched it.

mod answers;
mod carry_over;
mod clients;
mod collector;
mod database;
mod description;
mod first_pass;
mod memory;
mod reads;
mod schedule;
mod summaries;
mod table;
#[cfg(test)]
mod tests;
mod unit;
mod variants;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::FxHashSet;

pub(crate) use self::memory::Memory;
use self::memory::{Basis, KeptRun, UnitPool};
use self::summaries::Summaries;
use self::unit::{Pass, SolvedUnit, Start, Unit};
use crate::analysis::budgets::MAX_CONTEXTS_SOLVED_TWICE;
use crate::analysis::effects::{Mutation, StaticFacts};
use crate::analysis::environment::OperatorWork;
use crate::analysis::ir::{Code, CodeStore};
use crate::analysis::results::{self, Contexts, Root, Solution};
use crate::analysis::settings::Settings;
use crate::program::{EntryKind, Origin, PredId, Program, Revision};

/// Is given the units that are solved, and the total of those that must be.
type UnitCounter<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Solves `program` from its entries, on the current rayon pool. With `memory`, it takes what still
/// holds of an earlier analysis, and leaves its own units there.
pub(crate) fn solve(
    program: &Arc<Program>,
    settings: &Settings,
    memory: Option<&Memory>,
    progress: UnitCounter,
) -> Solution {
    // What a unit reads of a first pass is not noted.
    let memory = memory.filter(|_| !settings.pos_first);
    let known = memory.and_then(|memory| memory.basis_of(program));
    let earlier = (memory.and_then(|memory| memory.take(settings)))
        .and_then(|run| Some((Revision::between(&run.basis.program, program)?, run)));
    let basis = known.unwrap_or_else(|| {
        let same = earlier.as_ref().filter(|(revision, _)| revision.is_empty);
        Basis::new(program, same.map(|(_, run)| Arc::clone(&run.basis.effects))).into()
    });
    let code = CodeStore::new(program, &settings.points);
    let facts = StaticFacts::new(Code::new(&code), &basis.effects);
    let kept =
        earlier.map(|(revision, run)| carry_over::carry_over(run, &revision, &basis, &facts));
    let kept = UnitPool::new(kept.into_iter().flatten());

    let (mut units, mut spare) = solve_passes(&facts, &basis, settings, &kept, progress);
    answers::count(program, settings, &mut units, memory.is_some());
    let work =
        (units.iter().chain(&spare)).fold(OperatorWork::default(), |all, own| all + own.work);
    let mut contexts = Contexts::new();
    if settings.is_cancelled() {
        // The next run may need what this one did not get to.
        spare.extend(kept.into_units());
    } else {
        contexts = join(&mut units);
    }
    units.append(&mut spare);
    match memory {
        Some(memory) => memory.keep(KeptRun {
            settings: settings.clone(),
            basis: Arc::clone(&basis),
            units,
        }),
        None => drop(units),
    }
    Solution {
        work,
        ..results::collect(settings, &facts.code, contexts)
    }
}

/// Gives the units of the last pass, and those of the first that it did not take.
fn solve_passes(
    facts: &StaticFacts,
    basis: &Basis,
    settings: &Settings,
    kept: &UnitPool,
    progress: UnitCounter,
) -> (Vec<SolvedUnit>, Vec<SolvedUnit>) {
    let program = facts.code.program;
    let entries = program.entries.iter().map(|entry| Start {
        predicate: entry.predicate,
        args: entry.args.clone(),
        root: Root::Entry(entry.kind),
        volatile: Mutation::None,
    });
    let mut starts: Vec<Start> = entries.collect();
    let matters = starts_that_matter(program, facts, &starts);
    starts.retain(|start| start.root == Root::Entry(EntryKind::Given) || matters(start.predicate));
    let mut round = units(program, starts, true);
    let clients = clients::set_apart(program, facts, &mut round);
    let mut summaries = Summaries::plan(program, facts, &mut round);
    if settings.pos_first && !settings.pos_only {
        let (before, nothing) = (first_pass::settings_before(settings), UnitPool::default());
        let (units, _) = solve_passes(facts, basis, &before, &nothing, &|_, _| {});
        let contexts = units.iter().flat_map(|unit| &unit.solved.contexts);
        summaries.first_pass = first_pass::formulas(contexts.map(Arc::as_ref));
    }
    let pass = Pass {
        settings,
        facts,
        declared: &basis.declared,
        summaries: &summaries,
    };
    let first = solve_rounds(pass, [&round, &clients], &matters, &[kept], progress);
    let contexts = || first.iter().flat_map(|unit| &unit.solved.contexts);
    if settings.flat || settings.is_cancelled() || contexts().count() > MAX_CONTEXTS_SOLVED_TWICE {
        return (first, Vec::new());
    }
    let fact_types = database::fact_types(facts, contexts().map(Arc::as_ref));
    if fact_types.is_empty() {
        return (first, Vec::new());
    }
    summaries.fact_types.get_or_init(|| fact_types);
    let first = UnitPool::new(first);
    let last = solve_rounds(
        pass,
        [&round, &clients],
        &matters,
        &[&first, kept],
        &|_, _| {},
    );
    (last, first.into_units().collect())
}

/// One pass over all units. Those that a pool has are not solved.
fn solve_rounds(
    pass: Pass,
    first_rounds: [&[Unit]; 2],
    matters: &impl Fn(PredId) -> bool,
    pools: &[&UnitPool],
    progress: UnitCounter,
) -> Vec<SolvedUnit> {
    let program = pass.facts.code.program;
    let (done, mut total) = (AtomicUsize::new(0), 0);
    let mut solve_round = |round: &[Unit]| {
        total += round.len();
        let results = schedule::solve_all(round, pass.summaries, |unit| {
            let kept = pools.iter().find_map(|pool| pool.take(unit, pass));
            if let Some(kept) = &kept {
                pass.summaries.publish(unit.module, kept.published.clone());
            }
            let solved = kept.or_else(|| unit.solve(pass));
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            solved
        });
        results.into_iter().flatten()
    };
    let mut all = Vec::from_iter(first_rounds.into_iter().flat_map(&mut solve_round));
    // For each predicate that is called with anything, the most that may change its terms meanwhile.
    let mut general: IndexVec<PredId, Option<Mutation>> =
        index_vec![None; program.predicates.len()];
    // What an unknown goal may call in another module starts a further round.
    let mut seen = 0;
    while seen < all.len() {
        let latest = &all[std::mem::replace(&mut seen, all.len())..];
        for (&predicate, &volatile) in latest.iter().flat_map(|unit| &unit.solved.general) {
            general[predicate] = general[predicate].max(Some(volatile));
        }
        let escaped = latest
            .iter()
            .flat_map(|unit| unit.solved.escaped.iter().copied());
        let mut escaped = Vec::from_iter(
            escaped.filter(|&(id, volatile)| general[id] < Some(volatile) && matters(id)),
        );
        escaped.sort_unstable();
        escaped.dedup();
        let starts =
            (escaped.into_iter()).map(|(id, volatile)| Start::escaped(program, id, volatile));
        all.extend(solve_round(&units(program, starts.collect(), false)));
    }
    all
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

/// Numbers the contexts of all units in one sequence.
fn join(units: &mut [SolvedUnit]) -> Contexts {
    let mut total = 0;
    let firsts = units.iter().map(|unit| {
        total += unit.solved.contexts.len();
        total - unit.solved.contexts.len()
    });
    let firsts = Vec::from_iter(firsts);
    (units.par_iter_mut().zip(firsts)).for_each(|(unit, first)| unit.number_from(first));
    let contexts = units.iter().flat_map(|unit| &unit.solved.contexts);
    contexts.cloned().collect()
}
