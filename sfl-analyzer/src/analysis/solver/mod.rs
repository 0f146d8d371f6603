//! The fixpoint: clauses and entries to the contexts that a run can reach.
//!
//! The `plan` divides the entries into units, each of which is solved with a `table` of its own.
//! So units run on any thread, and the result does not depend on which comes first. A `pass` solves
//! all units once. [`solve_passes`] has the order of the passes, and [`solve`] what comes before and
//! after them. What is recorded for the checks or the points steers none of this, so one solution
//! serves the report, the findings and the editor.
//!
//! A unit notes what it `reads`. So a later pass can take it as it is, `memory` can keep it for the
//! next analysis, and `carry_over` can tell whether an edit has touched it.
//!
//! # Why it ends
//!
//! From the inside out, each loop climbs an order that has no infinite chain:
//!
//! | loop | goes on while | bound |
//! | --- | --- | --- |
//! | a run of a clause | it meets goals on the heap | a fuel. An overflow runs it once more, coarsely. |
//! | a table | a success, the effects or the non-failure of an entry change | Each moves one way only, which debug builds assert of a success. That loses its functors after some changes and its types are widened, which leaves a finite lattice. |
//! | the entries of a table | a call has a new pattern | `variants` gives a predicate a fixed number, and then one that is widened in the same way. |
//! | a unit | its sets of one word overflow | It is solved once more, with wide sets. |
//! | the rounds of a pass | an unknown goal reaches a predicate of another unit | A predicate is started once for each of the three levels of change in place. |
//! | the passes | | There are at most three, and none feeds an earlier one. |
//!
//! A unit waits only for the `summaries` of those before it in the plan, so no two wait for each other.

mod answers;
mod carry_over;
mod collector;
mod description;
mod fact_types;
mod first_pass;
mod memory;
mod pass;
mod plan;
mod reads;
mod schedule;
mod summaries;
mod table;
#[cfg(test)]
mod tests;
mod trace;
mod unit;
mod variants;

use std::sync::Arc;

use rayon::prelude::*;

pub(crate) use self::memory::Memory;
use self::memory::{Basis, KeptRun, UnitPool};
use self::pass::{Pass, UnitCounter};
use self::plan::Plan;
use self::summaries::Summaries;
use self::unit::SolvedUnit;
use crate::analysis::effects::ProgramFacts;
use crate::analysis::environment::OperatorWork;
use crate::analysis::ir::{Code, CodeStore};
use crate::analysis::results::{Contexts, Solution};
use crate::analysis::settings::Settings;
use crate::program::{Program, Revision};

/// Solves `program` from its entries, on the current rayon pool. With `memory`, it takes what still
/// holds of an earlier analysis, and leaves its own units there.
pub(crate) fn solve(
    program: &Arc<Program>,
    settings: &Settings,
    memory: Option<&Memory>,
    progress: UnitCounter,
) -> Solution {
    // What a unit reads of a pass with Pos alone is not noted.
    let memory = memory.filter(|_| !settings.pos_first);
    let earlier = (memory.and_then(Memory::take))
        .and_then(|run| Some((Revision::between(&run.basis.program, program)?, run)));
    let same = earlier.as_ref().filter(|(revision, _)| revision.is_empty);
    let basis = Basis::new(program, same.map(|(_, run)| Arc::clone(&run.basis.effects)));
    let store = CodeStore::new(program, &settings.points);
    let code = Code::new(&store);
    let facts = ProgramFacts::new(&code, &basis.effects);
    let earlier = earlier.filter(|(_, run)| run.settings.solves_like(settings));
    let kept = earlier.map(|(revision, run)| carry_over::carry_over(run, &revision, &basis, facts));
    let kept = UnitPool::new(kept.into_iter().flatten());

    let (mut units, mut spare) = solve_passes(facts, &basis, settings, &kept, progress);
    answers::count(facts, settings, &mut units, memory.is_some());

    let work =
        (units.iter().chain(&spare)).fold(OperatorWork::default(), |all, unit| all + unit.work);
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
            basis,
            units,
        }),
        None => drop(units),
    }
    Solution::new(program, contexts, work)
}

/// Gives the units of the last pass, and those of the pass before that it did not take.
fn solve_passes(
    facts: ProgramFacts,
    basis: &Basis,
    settings: &Settings,
    kept: &UnitPool,
    progress: UnitCounter,
) -> (Vec<SolvedUnit>, Vec<SolvedUnit>) {
    let plan = Plan::new(facts);
    let mut pass = Pass {
        settings,
        facts,
        declared: &basis.declared,
        plan: &plan,
        summaries: &Summaries::new(&plan),
        formulas: &Default::default(),
        fact_types: &Default::default(),
    };

    // 1. On request, Pos alone. Its formulas prune the sharing of the other passes.
    let formulas = settings.pos_first.then(|| {
        let alone = Pass {
            settings: &first_pass::settings_before(settings),
            summaries: &Summaries::new(&plan),
            ..pass
        };
        first_pass::formulas(&alone.solve("the pass with Pos alone", &[], &|_, _| {}))
    });
    pass.formulas = formulas.as_ref().unwrap_or(pass.formulas);

    // 2. A dynamic predicate may give any answer, so this pass meets every goal that adds a fact.
    let units = pass.solve("the main pass", &[kept], progress);
    if settings.flat || settings.is_cancelled() {
        return (units, Vec::new());
    }

    // 3. The units that read facts of which the types are known now. The summaries stay.
    let fact_types = fact_types::of(facts, &units);
    if fact_types.is_empty() {
        return (units, Vec::new());
    }
    pass.fact_types = &fact_types;
    let untyped = UnitPool::new(units);
    let units = pass.solve(
        "the pass with the types of facts",
        &[&untyped, kept],
        &|_, _| {},
    );
    (units, untyped.into_units().collect())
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
