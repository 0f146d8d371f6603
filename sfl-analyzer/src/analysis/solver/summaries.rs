//! Successes that one unit publishes for others to apply.
//!
//! A call into another module is solved anew, for its own arguments, unless it reaches much code
//! and the project has many units. Then it takes the success that the callee's own unit found for
//! any arguments, its *summary*. A unit applies only those of units of a lower level, so the result
//! does not depend on which thread comes first.

use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::budgets::{FEW_CLAUSES, SHARED_BUDGET};
use crate::analysis::domain::Types;
use crate::analysis::effects::{CallLists, StaticFacts};
use crate::analysis::solver::database::FactTypes;
use crate::analysis::solver::first_pass::FirstPass;
use crate::analysis::solver::unit::{Unit, UnitId};
use crate::analysis::transfer::Summary;
use crate::program::{MetaArg, ModuleId, PredId, Procedure, Program};

pub(crate) type Published = FxHashMap<PredId, Arc<Summary>>;

#[derive(Debug, Default)]
pub(super) struct Summaries {
    summarised: FxHashSet<PredId>,
    /// By module: the modules whose summaries its first unit applies, sorted.
    sources: Vec<Vec<ModuleId>>,
    /// By module: the clauses on the longest chain of units that starts with its own.
    urgency: Vec<usize>,
    published: Vec<OnceLock<Published>>,
    /// These two are what earlier passes over all units have found.
    pub first_pass: FirstPass,
    pub fact_types: OnceLock<FactTypes>,
}

impl Summaries {
    /// Chooses what is published, and sorts `units` so that each comes after those whose summaries it applies.
    pub fn plan(program: &Program, facts: &StaticFacts, units: &mut [Unit]) -> Self {
        if units.len() < 2 {
            return Self::default();
        }
        let callees = &facts.graph().callees;
        let limit = (SHARED_BUDGET / units.len()).max(FEW_CLAUSES);
        let summarised: FxHashSet<PredId> = (units.par_iter())
            .flat_map_iter(|unit| unit.starts.iter().filter(|start| start.is_most_general()))
            .map(|start| start.predicate)
            .filter(|&id| is_plain(program.predicate(id)))
            .filter(|&id| reaches_more(program, callees, id, limit))
            .collect();
        let levels = levels(program, callees);
        let level = |module: ModuleId| levels[module.index()];
        units.sort_by_key(|unit| level(unit.module));
        let reach_of = |unit: &Unit| {
            let is_summarised = |id| {
                summarised.contains(&id) && level(program.predicate(id).module) < level(unit.module)
            };
            reach(program, callees, unit, is_summarised)
        };
        let reaches: Vec<_> = units.par_iter().map(reach_of).collect();
        let (mut sources, mut urgency) = (vec![Vec::new(); levels.len()], vec![0; levels.len()]);
        for (unit, (clauses, modules)) in units.iter().zip(reaches).rev() {
            let own = unit.module.index();
            urgency[own] += clauses;
            for source in modules.iter().map(|module| module.index()) {
                urgency[source] = urgency[source].max(urgency[own]);
            }
            sources[own] = modules;
        }
        Self {
            summarised,
            sources,
            urgency,
            published: levels.iter().map(|_| OnceLock::new()).collect(),
            ..Self::default()
        }
    }

    pub fn urgency(&self, module: ModuleId) -> usize {
        self.urgency.get(module.index()).copied().unwrap_or(0)
    }

    /// Whether all the summaries that the unit applies are there.
    pub fn is_ready(&self, unit: &Unit) -> bool {
        let mut sources = self.sources.get(unit.module.index()).into_iter().flatten();
        sources.all(|source| self.published[source.index()].get().is_some())
    }

    pub fn publishes(&self, predicate: PredId) -> bool {
        self.summarised.contains(&predicate)
    }

    /// Only the first call for a module counts.
    pub fn publish(&self, module: ModuleId, published: Published) {
        if let Some(place) = self.published.get(module.index()) {
            place.get_or_init(|| published);
        }
    }

    /// The summary for a call of a predicate of `owner`. It may wait for a unit that another thread
    /// has begun.
    pub fn for_call(&self, caller: UnitId, owner: ModuleId, id: PredId) -> Option<&Arc<Summary>> {
        let is_source = || {
            self.sources[caller.module.index()]
                .binary_search(&owner)
                .is_ok()
        };
        (self.publishes(id) && (!caller.is_first || is_source()))
            .then(|| self.published[owner.index()].wait().get(&id))?
    }

    pub fn fact_types(&self, predicate: PredId) -> Option<&Types> {
        self.fact_types.get()?.get(&predicate)
    }
}

/// The clauses that a module's unit is likely to run, and the modules whose summaries stand for the rest.
pub(super) fn reach(
    program: &Program,
    callees: &CallLists,
    unit: &Unit,
    is_summarised: impl Fn(PredId) -> bool,
) -> (usize, Vec<ModuleId>) {
    let mut pending = program.module(unit.module).predicates.clone();
    let mut seen: FxHashSet<PredId> = pending.iter().copied().collect();
    // A module does not list its directives and its tests.
    let starts = unit.starts.iter().map(|start| start.predicate);
    pending.extend(starts.filter(|&id| seen.insert(id)));
    let (mut clauses, mut sources) = (0, Vec::new());
    while let Some(id) = pending.pop() {
        if is_summarised(id) {
            sources.push(program.predicate(id).module);
            continue;
        }
        clauses += program.predicate(id).clauses.len();
        pending.extend(callees[id].iter().filter(|&&callee| seen.insert(callee)));
    }
    sources.sort_unstable();
    sources.dedup();
    (clauses, sources)
}

/// Whether its success is the same for every caller. One that is given goals runs the caller's code.
fn is_plain(predicate: &Procedure) -> bool {
    let is_data = |spec: &MetaArg| matches!(spec, MetaArg::Plain | MetaArg::Qualified);
    (predicate.meta.as_ref()).map_or(!predicate.transparent, |specs| specs.iter().all(is_data))
}

/// Whether the predicates that `root` reaches have more than `limit` clauses.
fn reaches_more(program: &Program, callees: &CallLists, root: PredId, limit: usize) -> bool {
    let mut seen = FxHashSet::from_iter([root]);
    let (mut pending, mut clauses) = (vec![root], 0);
    while let Some(id) = pending.pop() {
        clauses += program.predicate(id).clauses.len();
        if clauses > limit {
            return true;
        }
        pending.extend(callees[id].iter().filter(|&&callee| seen.insert(callee)));
    }
    false
}

/// The height of each module in the graph of calls. A cycle is cut at the calls of the module
/// that most others wait for.
fn levels(program: &Program, callees: &CallLists) -> Vec<u32> {
    let mut edges = Vec::new();
    for (caller, callees) in program.predicates.iter().zip(callees) {
        let modules = callees.iter().map(|&id| program.predicate(id).module);
        let others = modules.filter(|&module| module != caller.module);
        edges.extend(others.map(|callee| (callee.index(), caller.module.index())));
    }
    edges.sort_unstable();
    edges.dedup();
    let count = program.modules.len();
    let (mut callers, mut waits_for) = (vec![Vec::new(); count], vec![0_usize; count]);
    for (callee, caller) in edges {
        callers[callee].push(caller);
        waits_for[caller] += 1;
    }
    let mut most_called: Vec<usize> = (0..count).collect();
    most_called.sort_by_key(|&module| callers[module].len());
    let mut ready: Vec<usize> = (0..count)
        .filter(|&module| waits_for[module] == 0)
        .collect();
    let (mut levels, mut is_placed) = (vec![0; count], vec![false; count]);
    while let Some(module) = ready.pop().or_else(|| most_called.pop()) {
        if std::mem::replace(&mut is_placed[module], true) {
            continue;
        }
        for &caller in callers[module].iter().filter(|&&caller| !is_placed[caller]) {
            levels[caller] = levels[caller].max(levels[module] + 1);
            waits_for[caller] -= 1;
            if waits_for[caller] == 0 {
                ready.push(caller);
            }
        }
    }
    levels
}
