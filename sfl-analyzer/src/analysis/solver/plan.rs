//! Which entries share a table, and which calls between tables take a summary.
//!
//! Each module has a table, and solves a call into another module anew, for its own arguments. That
//! is the most precise, and repeats work. [`SHARED_BUDGET`] bounds how much, in two ways:
//!
//! - A call that reaches much code takes the success that the callee's own unit found for any
//!   arguments, its *summary*. A unit applies only those of units of a lower level.
//! - Where no summary can stand in, modules share a table. That is so for those of one long
//!   recursion, and for those that still repeat much, as tests of private predicates do.
//!
//! Each island has the budget to itself, so its plan does not depend on the rest of the project.

use std::collections::BTreeMap;

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::unit::{Start, Unit, UnitId};
use crate::analysis::budgets::{FEW_CLAUSES, MANY_CLAUSES, MODULES_PER_TABLE, SHARED_BUDGET};
use crate::analysis::effects::{CallLists, IslandId, Mutation, ProgramFacts, leading_to};
use crate::analysis::results::Root;
use crate::program::{EntryKind, MetaArg, ModuleId, Origin, PredId, Procedure, Program};

#[derive(Debug, Default)]
pub(super) struct Plan {
    /// The first round. Each unit comes after those whose summaries it applies.
    pub units: Vec<Unit>,
    /// For a module without a table of its own, the module whose table it shares.
    hosts: FxHashMap<ModuleId, ModuleId>,
    /// The same, from each host.
    guests: FxHashMap<ModuleId, Vec<ModuleId>>,
    /// Whether a library's predicate may call into the project. It is empty without a library.
    leads_in: IndexVec<PredId, bool>,
    summarised: FxHashSet<PredId>,
    /// By the module of each of `units`.
    estimates: FxHashMap<ModuleId, Estimate>,
}

/// What the calls that are spelled out say of a unit.
#[derive(Debug, Default)]
struct Estimate {
    /// The clauses that it runs, and how many of those are of other units.
    clauses: usize,
    repeated: usize,
    /// The units whose summaries it applies. Sorted.
    sources: Vec<ModuleId>,
    /// The clauses on the longest chain of units that wait for it.
    awaited: usize,
}

impl Plan {
    pub fn new(facts: ProgramFacts) -> Self {
        let program = facts.code.program;
        let starts = Vec::from_iter(program.entries.iter().map(|entry| Start {
            predicate: entry.predicate,
            args: entry.args.clone(),
            root: Root::Entry(entry.kind),
            volatile: Mutation::None,
        }));
        let mut plan = Self {
            leads_in: leads_in(facts, &starts),
            ..Self::default()
        };
        let starts = (starts.into_iter())
            .filter(|start| is_given(start) || plan.matters(program, start.predicate));
        plan.units = plan.divide(program, starts, true);
        if plan.units.len() > 1 {
            plan.join_recursions(facts);
            plan.choose_summaries(facts);
            plan.estimate(facts);
            plan.join_repeaters(facts);
        }
        plan
    }

    /// A library is not reported, so a start within it counts only for the calls that it makes into
    /// the project.
    pub fn matters(&self, program: &Program, id: PredId) -> bool {
        program.predicate(id).origin != Origin::Library || self.leads_in.get(id) != Some(&false)
    }

    /// The units of a round with these starts.
    pub fn divide(
        &self,
        program: &Program,
        starts: impl Iterator<Item = Start>,
        is_first: bool,
    ) -> Vec<Unit> {
        let mut by_host = BTreeMap::<_, Vec<Start>>::new();
        for start in starts {
            let host = self.host(program, start.predicate);
            by_host.entry(host).or_default().push(start);
        }
        let unit = |(module, starts)| Unit {
            module,
            guests: self.guests.get(&module).cloned().unwrap_or_default(),
            starts,
            is_first,
        };
        by_host.into_iter().map(unit).collect()
    }

    /// The module in whose table the predicate is started.
    pub fn host(&self, program: &Program, id: PredId) -> ModuleId {
        let module = program.predicate(id).module;
        self.hosts.get(&module).copied().unwrap_or(module)
    }

    pub fn is_summarised(&self, id: PredId) -> bool {
        self.summarised.contains(&id)
    }

    /// The unit whose summary `caller` applies for a call of `id`.
    pub fn source_of(&self, program: &Program, caller: UnitId, id: PredId) -> Option<ModuleId> {
        let host = self.is_summarised(id).then(|| self.host(program, id))?;
        let is_source = || self.sources(caller.module).binary_search(&host).is_ok();
        (host != caller.module && (!caller.is_first || is_source())).then_some(host)
    }

    pub fn sources(&self, module: ModuleId) -> &[ModuleId] {
        (self.estimates.get(&module)).map_or(&[], |estimate| &estimate.sources)
    }

    /// The clauses on the longest chain of units that starts with the module's.
    pub fn urgency(&self, module: ModuleId) -> usize {
        (self.estimates.get(&module)).map_or(0, |estimate| estimate.clauses + estimate.awaited)
    }

    /// Lets `modules` share the table of the first. None of them is a guest so far.
    fn share_table(&mut self, modules: &[ModuleId]) {
        let (host, mut guests) = (modules[0], modules[1..].to_vec());
        for module in modules {
            guests.extend(self.guests.remove(module).into_iter().flatten());
        }
        self.hosts.extend(guests.iter().map(|&guest| (guest, host)));
        self.guests.insert(host, guests);
    }

    /// A summary would have to wait for itself, so each module would solve much of the recursion.
    fn join_recursions(&mut self, facts: ProgramFacts) {
        let (program, counts) = (facts.code.program, count_by_island(facts, &self.units));
        let ids = Vec::from_iter(program.predicates.indices());
        for recursion in facts.graph().components(&ids) {
            let island = facts.islands().of(program.predicate(recursion[0]).module);
            let mut modules = Vec::from_iter(recursion.iter().map(|&id| self.host(program, id)));
            modules.sort_unstable();
            modules.dedup();
            let clauses = recursion
                .iter()
                .map(|&id| program.predicate(id).clauses.len());
            if modules.len() > MODULES_PER_TABLE
                && modules.len() * clauses.sum::<usize>() > SHARED_BUDGET
                && counts.get(&island) > Some(&1)
            {
                self.share_table(&modules);
            }
        }
        let units = std::mem::take(&mut self.units).into_iter();
        self.units = self.divide(program, units.flat_map(|unit| unit.starts), true);
    }

    fn choose_summaries(&mut self, facts: ProgramFacts) {
        let (program, counts) = (facts.code.program, count_by_island(facts, &self.units));
        let callees = &facts.graph().callees;
        // Tests and directives take no share. If they repeat much, they are joined.
        let exports = |unit: &&Unit| {
            unit.starts
                .iter()
                .any(|it| it.root == Root::Entry(EntryKind::Default))
        };
        let shares = count_by_island(facts, self.units.iter().filter(exports));
        let limits = self.units.par_iter().filter_map(|unit| {
            let island = facts.islands().of(unit.module);
            let share = SHARED_BUDGET / shares.get(&island).unwrap_or(&1);
            (counts[&island] > 1).then(|| (unit, share.max(FEW_CLAUSES)))
        });
        let summarised = limits.flat_map_iter(|(unit, limit)| {
            let general = unit.starts.iter().filter(|start| start.is_most_general());
            general.map(|start| start.predicate).filter(move |&id| {
                is_plain(program.predicate(id)) && reaches_more(program, callees, id, limit)
            })
        });
        self.summarised = summarised.collect();
    }

    /// Sorts the units by their levels, and gives each its sources.
    fn estimate(&mut self, facts: ProgramFacts) {
        let levels = self.levels(facts);
        self.units.sort_by_key(|unit| levels[unit.module]);
        let estimate = |unit: &Unit| (unit.module, self.reach(facts, unit, &levels));
        self.estimates = self.units.par_iter().map(estimate).collect();
        for unit in self.units.iter().rev() {
            let urgency = self.urgency(unit.module);
            for source in self.sources(unit.module).to_vec() {
                (self.estimates.entry(source))
                    .and_modify(|source| source.awaited = source.awaited.max(urgency));
            }
        }
    }

    fn reach(&self, facts: ProgramFacts, unit: &Unit, levels: &Levels) -> Estimate {
        let (program, callees) = (facts.code.program, &facts.graph().callees);
        let modules = unit.guests.iter().chain([&unit.module]);
        let defined = modules.flat_map(|&module| program.module(module).predicates.iter().copied());
        // A module does not list its directives and its tests.
        let starts = unit.starts.iter().map(|start| start.predicate);
        let mut seen = FxHashSet::default();
        let mut pending = Vec::from_iter(defined.chain(starts).filter(|&id| seen.insert(id)));
        let mut estimate = Estimate::default();
        while let Some(id) = pending.pop() {
            let (host, clauses) = (self.host(program, id), program.predicate(id).clauses.len());
            if self.is_summarised(id) && levels[host] < levels[unit.module] {
                estimate.sources.push(host);
                continue;
            }
            estimate.clauses += clauses;
            estimate.repeated += if host == unit.module { 0 } else { clauses };
            pending.extend(callees[id].iter().filter(|&&callee| seen.insert(callee)));
        }
        estimate.sources.sort_unstable();
        estimate.sources.dedup();
        estimate
    }

    /// No unit waits for those that are joined, so they can come last.
    fn join_repeaters(&mut self, facts: ProgramFacts) {
        let mut repeaters = BTreeMap::<IslandId, Vec<ModuleId>>::new();
        for unit in &self.units {
            let estimate = &self.estimates[&unit.module];
            if estimate.repeated >= MANY_CLAUSES
                && estimate.awaited == 0
                && !unit.starts.iter().any(is_given)
            {
                let island = facts.islands().of(unit.module);
                repeaters.entry(island).or_default().push(unit.module);
            }
        }
        repeaters.retain(|_, modules| {
            let repeated = modules.iter().map(|module| self.estimates[module].repeated);
            repeated.sum::<usize>() > SHARED_BUDGET
        });
        let is_joined = FxHashSet::from_iter(repeaters.values().flatten().copied());
        for modules in repeaters.values_mut() {
            modules.sort_unstable();
            for modules in modules.chunks(MODULES_PER_TABLE) {
                self.share_table(modules);
                let mut joint = Estimate::default();
                for part in modules.iter().flat_map(|it| self.estimates.remove(it)) {
                    joint.clauses += part.clauses;
                    joint.sources.extend(part.sources);
                }
                joint.sources.sort_unstable();
                joint.sources.dedup();
                self.estimates.insert(modules[0], joint);
            }
        }
        let joined = (self.units).extract_if(.., |unit| is_joined.contains(&unit.module));
        let starts = Vec::from_iter(joined.flat_map(|unit| unit.starts));
        let last = self.divide(facts.code.program, starts.into_iter(), true);
        self.units.extend(last);
    }

    /// The height of each table in the graph of calls. A cycle is cut at the calls of the one that
    /// most others wait for.
    fn levels(&self, facts: ProgramFacts) -> Levels {
        let (program, islands) = (facts.code.program, facts.islands());
        let mut edges = Vec::new();
        for (caller, callees) in facts.graph().callees.iter_enumerated() {
            let caller = self.host(program, caller);
            let tied = callees.iter().filter(|&&id| islands.is_tied(id));
            let hosts = tied.map(|&id| self.host(program, id));
            edges.extend(hosts.filter(|&host| host != caller).map(|it| (it, caller)));
        }
        edges.sort_unstable();
        edges.dedup();
        let count = program.modules.len();
        let mut callers: IndexVec<ModuleId, Vec<ModuleId>> = index_vec![Vec::new(); count];
        let mut waits_for: IndexVec<ModuleId, usize> = index_vec![0; count];
        for (callee, caller) in edges {
            callers[callee].push(caller);
            waits_for[caller] += 1;
        }
        let mut most_called = Vec::from_iter(callers.indices());
        most_called.sort_by_key(|&module| callers[module].len());
        let mut ready = Vec::from_iter(callers.indices().filter(|&it| waits_for[it] == 0));
        let mut levels: Levels = index_vec![0; count];
        let mut is_placed: IndexVec<ModuleId, bool> = index_vec![false; count];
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
}

type Levels = IndexVec<ModuleId, u32>;

fn count_by_island<'u>(
    facts: ProgramFacts,
    units: impl IntoIterator<Item = &'u Unit>,
) -> FxHashMap<IslandId, usize> {
    let mut counts = FxHashMap::default();
    for unit in units {
        *counts.entry(facts.islands().of(unit.module)).or_default() += 1;
    }
    counts
}

fn is_given(start: &Start) -> bool {
    start.root == Root::Entry(EntryKind::Given)
}

/// A predicate that is called with anything anyway has nothing to learn from a library's call.
fn leads_in(facts: ProgramFacts, starts: &[Start]) -> IndexVec<PredId, bool> {
    let program = facts.code.program;
    let origin = |id: PredId| program.predicate(id).origin;
    let ids = || program.predicates.indices();
    if !ids().any(|id| origin(id) == Origin::Library && !program.predicate(id).hidden) {
        return IndexVec::new();
    }
    let general = starts.iter().filter(|start| start.is_most_general());
    let general: FxHashSet<PredId> = general.map(|start| start.predicate).collect();
    let open = ids().filter(|id| origin(*id) == Origin::Project && !general.contains(id));
    let callers = ids().filter(|&id| origin(id) != Origin::Project);
    let calls = callers.flat_map(|id| facts.graph().callees[id].iter().map(move |&it| (id, it)));
    leading_to(program.predicates.len(), calls, open)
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
