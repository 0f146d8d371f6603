//! One pass over a program: the units of the plan, and then those that unknown goals call for.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashMap;

use super::fact_types::FactTypes;
use super::first_pass::FirstPass;
use super::memory::{DeclaredCalls, UnitPool};
use super::plan::Plan;
use super::schedule;
use super::summaries::Summaries;
use super::unit::{SolvedUnit, Start, Unit, UnitId};
use crate::analysis::effects::{Mutation, ProgramFacts};
use crate::analysis::settings::Settings;
use crate::analysis::transfer::Summary;
use crate::program::PredId;

/// Is given the units that are solved, and the total of those that must be.
pub(super) type UnitCounter<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// What all units of one pass share.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pass<'r> {
    pub settings: &'r Settings,
    pub facts: ProgramFacts<'r>,
    pub declared: &'r DeclaredCalls,
    pub plan: &'r Plan,
    pub summaries: &'r Summaries,
    /// These two are what earlier passes have found.
    pub formulas: &'r FirstPass,
    pub fact_types: &'r FactTypes,
}

impl<'r> Pass<'r> {
    /// Units that a pool has are not solved. `title` is for the trace.
    pub fn solve(self, title: &str, pools: &[&UnitPool], progress: UnitCounter) -> Vec<SolvedUnit> {
        let program = self.facts.code.program;
        let (done, mut total) = (AtomicUsize::new(0), 0);
        let mut solve_round = |round: &[Unit]| {
            total += round.len();
            let results = schedule::solve_all(round, self, |unit| {
                let kept = pools.iter().find_map(|pool| pool.take(unit, self));
                if let Some(kept) = &kept {
                    self.summaries.publish(unit.module, kept.published.clone());
                }
                let solved = kept.or_else(|| unit.solve(self));
                progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);
                solved
            });
            results.into_iter().flatten()
        };
        let mut all = Vec::from_iter(solve_round(&self.plan.units));
        // For each predicate that is called with anything, the most that may change its terms meanwhile.
        let mut general = FxHashMap::<PredId, Mutation>::default();
        let mut seen = 0;
        while seen < all.len() {
            let latest = &all[std::mem::replace(&mut seen, all.len())..];
            for (&predicate, &volatile) in latest.iter().flat_map(|unit| &unit.solved.general) {
                let known = general.entry(predicate).or_default();
                *known = volatile.max(*known);
            }
            let escaped = latest.iter().flat_map(|unit| &unit.solved.escaped);
            let mut escaped = Vec::from_iter(escaped.copied().filter(|(id, volatile)| {
                general.get(id) < Some(volatile) && self.plan.matters(program, *id)
            }));
            escaped.sort_unstable();
            escaped.dedup();
            let starts =
                (escaped.into_iter()).map(|(id, volatile)| Start::escaped(program, id, volatile));
            all.extend(solve_round(&self.plan.divide(program, starts, false)));
        }
        if let Some(trace) = &self.settings.trace {
            for unit in all.iter_mut().filter(|unit| !unit.trace.is_empty()) {
                let module = program.module(unit.unit.module).name;
                let heading = format!("{title}, in the table of {module}");
                trace.extend([heading].into_iter().chain(unit.trace.drain(..)));
            }
        }
        all
    }

    /// The summary that `caller` applies for a call of `id`. It may wait for a unit that another
    /// thread has begun.
    pub fn summary(self, caller: UnitId, id: PredId) -> Option<&'r Arc<Summary>> {
        let source = (self.plan).source_of(self.facts.code.program, caller, id)?;
        self.summaries.of(source).get(&id)
    }
}
