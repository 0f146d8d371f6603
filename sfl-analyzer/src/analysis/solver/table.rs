//! The memo table, and the iteration that brings it to a fixpoint.
//!
//! A call is solved when it is met. When a success grows, only the clauses that read it are run
//! again, the newest entries first.

use std::cell::RefCell;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use index_vec::IndexVec;
use rustc_hash::FxBuildHasher;

use crate::analysis::budgets::{CHEAP_RESTART, MAX_CALL_DEPTH};
use crate::analysis::domain::{SharingDomain, Type};
use crate::analysis::effects::Effects;
use crate::analysis::effects::{Changes, Mutation, StaticFacts};
use crate::analysis::environment::Environment;
use crate::analysis::results::ContextId;
use crate::analysis::results::Event;
use crate::analysis::solver::pass::Pass;
use crate::analysis::solver::reads::Reads;
use crate::analysis::solver::trace::Progress;
use crate::analysis::solver::unit::UnitId;
use crate::analysis::solver::variants::Variants;
use crate::analysis::state::{CellId, Cells, Detail, Frame, NonFailure, Success, TermPattern};
use crate::analysis::step::{Step, Stop, attempt};
use crate::analysis::transfer::{Callee, Ending, Exposure, PortFormulas, Summary, Table, Transfer};
use crate::program::{Origin, PredId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TableKey<D: SharingDomain> {
    pub callee: Callee,
    pub pattern: TermPattern<D>,
}

/// The latest run of a clause.
#[derive(Debug, Default)]
struct ClauseRun {
    is_current: bool,
    /// When the clause surely commits, and so hides the later ones.
    commit: NonFailure,
    ending: Ending,
    events: Vec<Event>,
}

#[derive(Debug)]
struct TableEntry<D: SharingDomain> {
    key: TableKey<D>,
    success: Option<Success<D>>,
    effects: Effects,
    runs: Vec<ClauseRun>,
    /// The clauses that have read the success since it last changed.
    readers: Vec<(ContextId, u32)>,
    /// Whether every call succeeds, raises or loops. Once it is false it stays so.
    never_fails: Option<bool>,
    /// How often the success has changed in more than its types.
    changes: u32,
    /// How often it has changed after a clause had read it.
    rounds: u32,
    is_stale: bool,
    is_running: bool,
    widened: bool,
}

#[derive(Debug)]
pub(super) struct Solver<'r, D: SharingDomain> {
    pub env: &'r Environment<'r>,
    pub facts: &'r StaticFacts<'r>,
    pub unit: UnitId,
    pass: Pass<'r>,
    pub reads: &'r RefCell<Reads>,
    pub variants: Variants<D>,
    /// Whether a clause that overflows is run coarsely. If not, a small table is given up.
    is_last_resort: bool,
    /// An entry is large, and boxed so that it is never moved.
    entries: IndexVec<ContextId, Box<TableEntry<D>>>,
    index: HashTable<(u64, ContextId)>,
    stale: BinaryHeap<ContextId>,
    depth: u32,
}

impl<'r, D: SharingDomain> Solver<'r, D> {
    pub fn new(
        env: &'r Environment<'r>,
        pass: Pass<'r>,
        facts: &'r StaticFacts<'r>,
        unit: UnitId,
        reads: &'r RefCell<Reads>,
        is_last_resort: bool,
    ) -> Self {
        Self {
            env,
            facts,
            unit,
            pass,
            reads,
            variants: Variants::default(),
            is_last_resort,
            entries: IndexVec::new(),
            index: HashTable::new(),
            stale: BinaryHeap::new(),
            depth: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn key(&self, id: ContextId) -> &TableKey<D> {
        &self.entries[id].key
    }

    /// What the context, its callees and its callers write into terms.
    fn level(&self, id: ContextId) -> Mutation {
        self.key(id).callee.volatile.max(self.effects(id).writes)
    }

    /// Whether a term of the context may be changed in place.
    pub fn is_mutable(&self, id: ContextId) -> bool {
        let changes = self.facts.changes(self.key(id).callee.predicate);
        changes.is_some_and(|(_, reach)| {
            let changes = Changes::unclassified(reach);
            changes.written(self.level(id)) != Mutation::None
                || changes.is_linked() && self.effects(id).links
        })
    }

    pub fn is_widened(&self, id: ContextId) -> bool {
        self.entries[id].widened
    }

    pub fn mark_widened(&mut self, id: ContextId) {
        self.entries[id].widened = true;
    }

    /// What happened in the latest run of each clause, once the entry is at its fixpoint.
    pub fn take_events(&mut self, id: ContextId) -> Vec<Event> {
        let runs = std::mem::take(&mut self.entries[id].runs);
        let mut events = Vec::with_capacity(runs.iter().map(|run| run.events.len()).sum());
        runs.into_iter().for_each(|run| events.extend(run.events));
        events
    }

    pub fn find(&self, key: &TableKey<D>) -> Option<ContextId> {
        let hash = FxBuildHasher.hash_one(key);
        let found = self
            .index
            .find(hash, |&(own, id)| own == hash && self.key(id) == key);
        found.map(|&(_, id)| id)
    }

    /// Adds an entry that [`find`](Self::find) does not know.
    pub fn insert(&mut self, key: TableKey<D>) -> ContextId {
        self.env.count(|work| work.contexts += 1);
        let (hash, id) = (FxBuildHasher.hash_one(&key), self.entries.next_idx());
        self.index
            .insert_unique(hash, (hash, id), |&(hash, _)| hash);
        self.reads
            .borrow_mut()
            .predicates
            .insert(key.callee.predicate);
        let clauses = self.facts.code.of(key.callee.predicate).clauses.iter();
        self.entries.push(Box::new(TableEntry {
            key,
            success: None,
            effects: Effects::default(),
            runs: clauses.map(|_| ClauseRun::default()).collect(),
            readers: Vec::new(),
            never_fails: None,
            changes: 0,
            rounds: 0,
            is_stale: true,
            is_running: false,
            widened: false,
        }));
        self.stale.push(id);
        self.trace(id, Progress::Called);
        id
    }

    /// Brings an entry as far as it can get now. Outside any clause, that is its fixpoint.
    pub fn stabilise(&mut self, id: ContextId) -> Step {
        let entry = &self.entries[id];
        if !entry.is_stale || entry.is_running || self.depth >= MAX_CALL_DEPTH {
            return Ok(());
        }
        let is_new = id == self.entries.last_idx();
        self.depth += 1;
        let first = match self.depth {
            1 => ContextId::new(0),
            _ if is_new => id,
            _ => self.entries.next_idx(),
        };
        self.evaluate(id)?;
        while let Some(next) = self.stale.peek().copied().filter(|&next| next >= first) {
            self.stale.pop();
            self.evaluate(next)?;
        }
        self.depth -= 1;
        Ok(())
    }

    /// Runs the clauses that are not current, until all are.
    fn evaluate(&mut self, id: ContextId) -> Step {
        if self.entries[id].is_running {
            return Ok(());
        }
        if self.env.settings.is_cancelled() {
            return Err(Stop::GiveUp);
        }
        self.entries[id].is_running = true;
        while std::mem::take(&mut self.entries[id].is_stale) {
            self.run_clauses(id).map_err(|_| Stop::GiveUp)?;
        }
        self.entries[id].is_running = false;
        Ok(())
    }

    /// The frame in which a clause of this entry starts, and its arguments.
    pub fn start(&self, id: ContextId) -> (Frame<'r, D>, Cells) {
        let key = self.key(id);
        let mut frame = Frame::new(self.env);
        let args = frame.enter(&key.pattern);
        (frame, args)
    }

    fn run_clauses(&mut self, id: ContextId) -> Step {
        let (mut start, mut args) = self.start(id);
        let key = self.key(id);
        let (level, links) = (self.level(id), self.effects(id).links);
        let exposure = self
            .facts
            .changes(key.callee.predicate)
            .filter(|_| self.is_mutable(id));
        let exposure = exposure.map(|(changes, _)| Exposure {
            changes,
            level,
            links,
            formals: start.changing_formals(&args, changes.formals(), level),
        });
        if let Some(Exposure { changes, .. }) = exposure {
            start.expose(&mut args, changes.formals(), level)?;
        }
        let predicate = self.env.predicate(key.callee.predicate);
        let clauses = &self.facts.code.of(key.callee.predicate).clauses;
        if (predicate.dynamic || predicate.open) && self.entries[id].never_fails.is_none() {
            let mut unseen = start.branch();
            if predicate.dynamic && self.facts.reachable(predicate.module).store {
                unseen.havoc_with_store(&args)?;
            } else {
                unseen.havoc(&args)?;
            }
            let types = self.fact_types(key.callee.predicate).unwrap_or_default();
            if attempt(unseen.assume_types(&args, types))?.is_some() {
                self.add_success(id, None, &mut unseen)?;
            }
        }
        // Once an earlier clause leaves another state to the later ones, their runs are void.
        let (mut is_void, mut is_reached) = (false, true);
        for (at, clause) in clauses.iter().enumerate() {
            let known = &mut self.entries[id].runs[at];
            let before = known.commit;
            // A head may build a cycle before it clashes.
            let clashes = || !self.env.settings.occurs_check && start.clashes(clause.head(), &args);
            if !is_reached {
                *known = ClauseRun::default();
            } else if !std::mem::replace(&mut known.is_current, true) || is_void {
                if clashes() {
                    *known = ClauseRun {
                        is_current: true,
                        ..ClauseRun::default()
                    };
                } else {
                    self.run_clause(id, at as u32, &start, &args, exposure.as_ref())?;
                }
            }
            let commit = self.entries[id].runs[at].commit;
            is_void |= commit != before;
            if commit != NonFailure::MayFail && !predicate.dynamic && !clause.source.optional {
                is_reached &= attempt(start.assume_failed(commit))?.is_some();
            }
        }
        self.entries[id].widened |= start.meter.widened;
        if (self.level(id), self.effects(id).links) != (level, links)
            && self.facts.changes(self.key(id).callee.predicate).is_some()
        {
            let entry = &mut self.entries[id];
            entry.runs.iter_mut().for_each(|run| run.is_current = false);
            entry.is_stale = true;
        }
        // A model may succeed where the real predicate fails, and a table fails in place of a loop.
        let is_plain = !(predicate.dynamic || predicate.open || predicate.tabled)
            && predicate.origin != Origin::Model;
        let entry = &mut self.entries[id];
        let decisive = entry
            .runs
            .iter()
            .zip(clauses)
            .find(|(run, _)| run.ending != Ending::Open);
        let never_fails = is_plain
            && decisive.is_some_and(|(run, clause)| {
                run.ending == Ending::NeverFails && !clause.source.optional
            });
        let before = entry.never_fails;
        entry.never_fails = Some(never_fails && before != Some(false));
        if before == Some(true) && !never_fails {
            self.notify(id);
        }
        Ok(())
    }

    fn run_clause(
        &mut self,
        id: ContextId,
        clause: u32,
        start: &Frame<'r, D>,
        args: &[CellId],
        exposure: Option<&Exposure<'r>>,
    ) -> Step {
        let mut frame = start.branch();
        match self.run_from(id, clause, &mut frame, args, exposure) {
            Err(Stop::Overflow) if self.is_last_resort || self.entries.len() > CHEAP_RESTART => {
                self.mark_widened(id);
                frame = start.branch();
                frame.coarse = true;
                self.run_from(id, clause, &mut frame, args, exposure)
            }
            result => result,
        }
    }

    fn run_from(
        &mut self,
        id: ContextId,
        clause: u32,
        frame: &mut Frame<'r, D>,
        args: &[CellId],
        exposure: Option<&Exposure<'r>>,
    ) -> Step {
        let (env, facts, callee) = (self.env, self.facts, self.key(id).callee);
        env.count(|work| work.clause_runs += 1);
        let mut run = Transfer::new(self, env, facts, (id, callee), clause, exposure);
        let exit = match attempt(run.clause(frame, args)) {
            Err(Stop::Overflow) => {
                self.trace(id, Progress::Overflowed(clause));
                return Err(Stop::Overflow);
            }
            exit => exit?,
        };
        let ending = run.ending(exit.map(|()| &*frame));
        let (commit, effects, events, widened) = (run.commit, run.effects, run.events, run.widened);
        let entry = &mut self.entries[id];
        entry.widened |= widened || frame.meter.widened;
        let known = &mut entry.runs[clause as usize];
        (known.commit, known.events) = (commit.unwrap_or_default(), events);
        known.ending = ending;
        let before = entry.effects;
        entry.effects.add(effects);
        if entry.effects != before {
            self.notify(id);
        }
        match exit {
            Some(()) => self.add_success(id, Some(clause), frame)?,
            None => self.trace(id, Progress::Failed(clause)),
        }
        Ok(())
    }

    fn add_success(
        &mut self,
        id: ContextId,
        clause: Option<u32>,
        frame: &mut Frame<'r, D>,
    ) -> Step {
        let has_grown = self.widen_success(id, frame)?;
        if has_grown {
            self.notify(id);
        }
        self.trace(id, Progress::Succeeded { clause, has_grown });
        Ok(())
    }

    /// Lets the entry's success cover the exit of a clause, and says whether that has changed it.
    fn widen_success(&mut self, id: ContextId, frame: &mut Frame<'r, D>) -> Step<bool> {
        let entry = &mut self.entries[id];
        let known = entry.success.as_ref();
        if known.is_some_and(|known| frame.adds_nothing_to(known)) {
            return Ok(false);
        }
        let detail = match self.env.settings.flat {
            true => Detail::FLAT,
            false => Detail::of_success(entry.changes, entry.rounds),
        };
        let Some(success) = attempt(frame.success(known, detail))? else {
            return Ok(false);
        };
        entry.widened |= frame.meter.widened;
        if known == Some(&success) {
            return Ok(false);
        }
        debug_assert!(
            known.is_none_or(|known| success.covers(known, self.env)),
            "a success of {:?} has shrunk from {known:?} to {success:?}",
            self.env.predicate(entry.key.callee.predicate).key()
        );
        entry.changes += u32::from(!success.is_retyped(known));
        entry.rounds += u32::from(!entry.readers.is_empty());
        entry.success = Some(success);
        Ok(true)
    }

    fn notify(&mut self, id: ContextId) {
        for (reader, clause) in std::mem::take(&mut self.entries[id].readers) {
            let entry = &mut self.entries[reader];
            entry.runs[clause as usize].is_current = false;
            if !std::mem::replace(&mut entry.is_stale, true) {
                self.stale.push(reader);
            }
        }
    }
}

impl<'r, D: SharingDomain> Table<'r, D> for Solver<'r, D> {
    fn call(
        &mut self,
        frame: &mut Frame<'r, D>,
        callee: Callee,
        args: &[CellId],
    ) -> Step<(ContextId, Cells)> {
        self.solve_call(frame, callee, args)
    }

    fn success(&self, id: ContextId) -> Option<&Success<D>> {
        self.entries[id].success.as_ref()
    }

    fn effects(&self, id: ContextId) -> Effects {
        self.entries[id].effects
    }

    fn never_fails(&self, id: ContextId) -> bool {
        self.entries[id].never_fails == Some(true)
    }

    fn depend(&mut self, callee: ContextId, reader: ContextId, clause: u32) {
        let readers = &mut self.entries[callee].readers;
        if readers.last() != Some(&(reader, clause)) {
            readers.push((reader, clause));
        }
    }

    fn fact_types(&self, predicate: PredId) -> Option<&'r [Type]> {
        let types = self.pass.fact_types.get(&predicate);
        (self.reads.borrow_mut().fact_types.entry(predicate)).or_insert_with(|| types.cloned());
        Some(types?)
    }

    fn first_pass(&self, predicate: PredId) -> Option<&'r PortFormulas> {
        self.pass.formulas.get(&predicate)
    }

    fn summary(&self, predicate: PredId) -> Option<&'r Summary> {
        if self.env.predicate(predicate).module == self.unit.module {
            return None;
        }
        let summary = self.pass.summary(self.unit, predicate);
        (self.reads.borrow_mut().summaries.entry(predicate)).or_insert_with(|| summary.cloned());
        Some(summary?)
    }
}
