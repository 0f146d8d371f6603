//! The memo table, and the iteration that brings it to a fixpoint.
//!
//! A call is solved when it is met. When a success grows, only the clauses that read it are run
//! again, the newest entries first.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::code::Code;
use super::domain::Domain;
use super::frame::{CellId, Cells, Detail, Frame, Mutation, Pattern, Success, Sureness};
use super::outlines::Outlines;
use super::rules::{Rules, Step, Stop, attempt};
use super::run::Run;
use super::trace::Event;
use super::unit::Unit;
use super::variants::Variants;
use crate::program::{ModuleId, Origin, PredId};

/// Calls deeper than this wait in the queue, so that no chain of predicates overflows the stack.
const MAX_DEPTH: u32 = 200;

/// A success that has grown so often loses its functors.
const MAX_CHANGES: u32 = 24;

/// A table with more entries is not given up for wider groups when one clause overflows.
const CHEAP_RESTART: usize = 300;

pub(super) type EntryId = u32;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Key<D: Domain> {
    pub predicate: PredId,

    pub pattern: Pattern<D>,

    /// The module from which a transparent predicate is called.
    pub caller: Option<ModuleId>,
    /// What may be written into any term at any time, also on backtracking.
    pub volatile: Mutation,
}

/// What a call does whether it succeeds or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Effects {
    /// It calls a goal that is not known, and that may have come from a caller.
    pub loses_goal: bool,
    /// It puts a term in the store, from where it may be called later.
    pub stores: bool,
    /// It changes terms for good.
    pub lasting: Mutation,
    /// For a loop: a bit for each term of which a round may leave its argument with variables.
    pub left_open: u32,
}

impl Effects {
    pub fn add(&mut self, other: Self) {
        self.loses_goal |= other.loses_goal;
        self.stores |= other.stores;
        self.left_open |= other.left_open;
        self.lasting = self.lasting.max(other.lasting);
    }
}

/// What a clause means for whether its predicate can fail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Ending {
    /// If it fails, the next clause is tried.
    #[default]
    Open,
    NeverFails,
    MayCutAndFail,
}

/// The latest run of a clause.
#[derive(Debug, Default)]
struct ClauseRun {
    is_current: bool,
    /// When the clause surely commits, and so hides the later ones.
    commit: Sureness,
    ending: Ending,
    events: Vec<Event>,
}

#[derive(Debug)]
struct Entry<D: Domain> {
    key: Key<D>,
    success: Option<Success<D>>,
    effects: Effects,
    runs: Vec<ClauseRun>,
    /// The clauses that have read the success since it last changed.
    readers: Vec<(EntryId, u32)>,
    /// Whether every call succeeds, raises or loops. Once it is false it stays so.
    never_fails: Option<bool>,
    changes: u32,
    is_stale: bool,
    is_running: bool,
    widened: bool,
}

#[derive(Debug)]
pub(super) struct Solver<'r, 'p, D: Domain> {
    pub rules: &'r Rules<'r>,
    pub code: &'r Code<'p>,
    pub unit: &'r Unit,
    pub outlines: &'r Outlines,
    pub variants: Variants<D>,
    /// Whether a clause that overflows is run coarsely. If not, a small table is given up.
    is_last_resort: bool,
    entries: Vec<Entry<D>>,
    index: HashTable<(u64, EntryId)>,
    stale: BinaryHeap<EntryId>,
    depth: u32,
}

impl<'r, 'p, D: Domain> Solver<'r, 'p, D> {
    pub fn new(
        rules: &'r Rules<'r>,
        code: &'r Code<'p>,
        unit: &'r Unit,
        outlines: &'r Outlines,
        is_last_resort: bool,
    ) -> Self {
        Self {
            rules,
            code,
            unit,
            outlines,
            variants: Variants::default(),
            is_last_resort,
            entries: Vec::new(),
            index: HashTable::new(),
            stale: BinaryHeap::new(),
            depth: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn key(&self, id: EntryId) -> &Key<D> {
        &self.entries[id as usize].key
    }

    pub fn success(&self, id: EntryId) -> Option<&Success<D>> {
        self.entries[id as usize].success.as_ref()
    }

    pub fn effects(&self, id: EntryId) -> Effects {
        self.entries[id as usize].effects
    }

    pub fn never_fails(&self, id: EntryId) -> bool {
        self.entries[id as usize].never_fails == Some(true)
    }

    pub fn is_widened(&self, id: EntryId) -> bool {
        self.entries[id as usize].widened
    }

    pub fn mark_widened(&mut self, id: EntryId) {
        self.entries[id as usize].widened = true;
    }

    /// What happened in the latest run of each clause.
    pub fn events(&self, id: EntryId) -> impl Iterator<Item = &Event> {
        (self.entries[id as usize].runs.iter()).flat_map(|run| &run.events)
    }

    pub fn find(&self, key: &Key<D>) -> Option<EntryId> {
        let hash = FxBuildHasher.hash_one(key);
        let found = self
            .index
            .find(hash, |&(own, id)| own == hash && self.key(id) == key);
        found.map(|&(_, id)| id)
    }

    /// Adds an entry that [`find`](Self::find) does not know.
    pub fn insert(&mut self, key: Key<D>) -> EntryId {
        let (hash, id) = (FxBuildHasher.hash_one(&key), self.entries.len() as EntryId);
        self.index
            .insert_unique(hash, (hash, id), |&(hash, _)| hash);
        let clauses = self.code.of(key.predicate).clauses.iter();
        self.entries.push(Entry {
            key,
            success: None,
            effects: Effects::default(),
            runs: clauses.map(|_| ClauseRun::default()).collect(),
            readers: Vec::new(),
            never_fails: None,
            changes: 0,
            is_stale: true,
            is_running: false,
            widened: false,
        });
        self.stale.push(id);
        id
    }

    pub fn depend(&mut self, callee: EntryId, reader: EntryId, clause: u32) {
        let readers = &mut self.entries[callee as usize].readers;
        if readers.last() != Some(&(reader, clause)) {
            readers.push((reader, clause));
        }
    }

    /// Brings an entry as far as it can get now. Outside any clause, that is its fixpoint.
    pub fn stabilise(&mut self, id: EntryId) -> Step {
        let entry = &self.entries[id as usize];
        if !entry.is_stale || entry.is_running || self.depth >= MAX_DEPTH {
            return Ok(());
        }
        let is_new = id as usize + 1 == self.entries.len();
        self.depth += 1;
        let first = match self.depth {
            1 => 0,
            _ if is_new => id,
            _ => self.entries.len() as EntryId,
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
    fn evaluate(&mut self, id: EntryId) -> Step {
        if self.entries[id as usize].is_running {
            return Ok(());
        }
        self.entries[id as usize].is_running = true;
        let outer = self.rules.widened.replace(false);
        let knotted = self.rules.knotted.take();
        while std::mem::take(&mut self.entries[id as usize].is_stale) {
            self.run_clauses(id).map_err(|_| Stop::GiveUp)?;
        }
        let entry = &mut self.entries[id as usize];
        entry.widened |= self.rules.widened.replace(outer);
        entry.is_running = false;
        self.rules.knotted.set(knotted);
        Ok(())
    }

    /// The frame in which a clause of this entry starts, and its arguments.
    pub fn start(&self, id: EntryId) -> (Frame<'r, D>, Cells) {
        let key = self.key(id);
        let mut frame = Frame::new(self.rules);
        let args = frame.enter(&key.pattern);
        (frame, args)
    }

    fn run_clauses(&mut self, id: EntryId) -> Step {
        let (mut start, mut args) = self.start(id);
        let key = self.key(id);
        start.mutate(key.volatile, &mut args, &[])?;
        let predicate = self.rules.program.predicate(key.predicate);
        let clauses = &self.code.of(key.predicate).clauses;
        if (predicate.dynamic || predicate.open) && self.success(id).is_none() {
            let mut unseen = start.branch();
            if predicate.dynamic && self.code.distant(predicate.module).store {
                unseen.tangle_with_store(&args)?;
            } else {
                unseen.tangle(&args)?;
            }
            self.add_success(id, &mut unseen)?;
        }
        // Once an earlier clause leaves another state to the later ones, their runs are void.
        let (mut is_void, mut is_reached) = (false, true);
        for (at, clause) in clauses.iter().enumerate() {
            let known = &mut self.entries[id as usize].runs[at];
            let before = known.commit;
            // A head may build a cycle before it clashes.
            let clashes =
                || !self.rules.settings.occurs_check && start.clashes(clause.head(), &args);
            if !is_reached || clashes() {
                *known = ClauseRun::default();
            } else if !std::mem::replace(&mut known.is_current, true) || is_void {
                self.run_clause(id, at as u32, &start, &args)?;
            }
            let commit = self.entries[id as usize].runs[at].commit;
            is_void |= commit != before;
            if !predicate.dynamic && !clause.source.optional {
                is_reached &= attempt(start.assume_failed(commit))?.is_some();
            }
        }
        // A model may succeed where the real predicate fails, and a table fails in place of a loop.
        let is_plain = !(predicate.dynamic || predicate.open || predicate.tabled)
            && predicate.origin != Origin::Model;
        let entry = &mut self.entries[id as usize];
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
        id: EntryId,
        clause: u32,
        start: &Frame<'r, D>,
        args: &[CellId],
    ) -> Step {
        let mut frame = start.branch();
        match self.run_from(id, clause, &mut frame, args) {
            Err(Stop::Overflow) if self.is_last_resort || self.entries.len() > CHEAP_RESTART => {
                self.rules.widen();
                frame = start.branch();
                frame.coarse = true;
                self.run_from(id, clause, &mut frame, args)
            }
            result => result,
        }
    }

    fn run_from(
        &mut self,
        id: EntryId,
        clause: u32,
        frame: &mut Frame<'r, D>,
        args: &[CellId],
    ) -> Step {
        let mut run = Run::new(self, id, clause);
        let exit = attempt(run.clause(frame, args))?;
        let ending = run.ending(exit.map(|()| &*frame));
        let (commit, effects, events) = (run.commit, run.effects, run.events);
        let entry = &mut self.entries[id as usize];
        let known = &mut entry.runs[clause as usize];
        (known.commit, known.events) = (commit.unwrap_or_default(), events);
        known.ending = ending;
        let before = entry.effects;
        entry.effects.add(effects);
        if entry.effects != before {
            self.notify(id);
        }
        exit.map_or(Ok(()), |()| self.add_success(id, frame))
    }

    fn add_success(&mut self, id: EntryId, frame: &mut Frame<'r, D>) -> Step {
        let entry = &mut self.entries[id as usize];
        if entry
            .success
            .as_ref()
            .is_some_and(|known| frame.adds_nothing_to(known))
        {
            return Ok(());
        }
        let detail = if entry.changes < MAX_CHANGES {
            Detail::SELECTING
        } else {
            Detail::FLAT
        };
        let Some(success) = attempt(frame.success(entry.success.as_ref(), detail))? else {
            return Ok(());
        };
        if entry.success.as_ref() != Some(&success) {
            entry.success = Some(success);
            entry.changes += 1;
            self.notify(id);
        }
        Ok(())
    }

    fn notify(&mut self, id: EntryId) {
        for (reader, clause) in std::mem::take(&mut self.entries[id as usize].readers) {
            let entry = &mut self.entries[reader as usize];
            entry.runs[clause as usize].is_current = false;
            if !std::mem::replace(&mut entry.is_stale, true) {
                self.stale.push(reader);
            }
        }
    }
}
