//! Starts calls in a table, and reads the contexts that they reach out of it.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use super::description::describe;
use super::memory::DeclaredCalls;
use super::table::Solver;
use super::unit::{Solved, Start};
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::{FlowSite, GoalTargets, Mutation};
use crate::analysis::results::{ContextId, Event, EventKind, GoalSetting, Root};
use crate::analysis::state::{Cell, Cells, Constant, Frame, Success};
use crate::analysis::step::Step;
use crate::analysis::transfer::{Callee, Summary, Table};
use crate::program::{EntryKind, Mark, MetaArg, ModuleId, PredId};

/// The entries that no start reaches were steps on the way to the fixpoint, and are left behind.
pub(super) struct Collector<'r, D: SharingDomain> {
    solver: Solver<'r, D>,
    pub solved: Solved,
    /// The context of each entry that has one.
    index: IndexVec<ContextId, Option<ContextId>>,
    escaped: FxHashSet<(PredId, Mutation)>,
    opened: FxHashSet<(ModuleId, Mutation)>,
    /// By their addresses, which the flow keeps alive.
    reached: FxHashSet<(*const GoalTargets, Mutation)>,
}

impl<'r, D: SharingDomain> Collector<'r, D> {
    pub fn new(solver: Solver<'r, D>) -> Self {
        Self {
            solver,
            solved: Solved::default(),
            index: IndexVec::new(),
            escaped: FxHashSet::default(),
            opened: FxHashSet::default(),
            reached: FxHashSet::default(),
        }
    }

    /// Gives the entry of the table, and its context.
    pub fn start(&mut self, start: &Start) -> Step<(ContextId, ContextId)> {
        let predicate = self.solver.env.predicate(start.predicate);
        let caller = predicate.inherits_module().then_some(predicate.module);
        let (mut frame, mut args) = self.arguments(start)?;
        let changes = self.solver.facts.changes(start.predicate);
        let mut volatile = changes.map_or(Mutation::None, |_| start.volatile);
        // Arguments of which something is known must allow for what the call writes into them.
        let changes = changes.filter(|_| !start.is_most_general());
        let id = loop {
            if let Some((changes, _)) = changes {
                frame.expose(&mut args, changes.formals(), volatile)?;
            }
            let callee = Callee {
                predicate: start.predicate,
                caller,
                volatile,
            };
            let (id, _) = self.solver.call(&mut frame, callee, &args)?;
            let writes = self.solver.effects(id).writes;
            if writes <= volatile || changes.is_none() {
                break id;
            }
            volatile = writes;
        };
        let root = self.collect(id)?;
        if self.solver.effects(id).loses_goal
            && matches!(start.root, Root::Entry(EntryKind::Given | EntryKind::Hook))
        {
            self.open_for_arguments(start.predicate, root);
        }
        let context = Arc::make_mut(&mut self.solved.contexts[root]);
        context.root.get_or_insert(start.root);
        context.is_declared |= start.root == Root::Declared;
        if start.is_most_general() {
            let known = self.solved.general.entry(start.predicate).or_default();
            *known = start.volatile.max(*known);
        }
        Ok((id, root))
    }

    /// Gives each declared mode of a predicate that is called with anything a context of its own.
    pub fn start_declared_modes(&mut self, declared: &DeclaredCalls) -> Step {
        let general = self.solved.general.keys().copied();
        let mut predicates: Vec<PredId> = general.filter(|id| declared.contains_key(id)).collect();
        predicates.sort_unstable();
        for predicate in predicates {
            for args in &declared[&predicate] {
                self.start(&Start {
                    predicate,
                    args: args.clone(),
                    root: Root::Declared,
                    volatile: Mutation::None,
                })?;
            }
        }
        Ok(())
    }

    pub fn summary(&self, id: ContextId) -> Step<Summary> {
        Ok(Summary {
            success: self.solver.success(id).map(Success::blurred).transpose()?,
            effects: self.solver.effects(id),
            with_store: self.solver.key(id).pattern.has_stored(),
        })
    }

    fn arguments(&self, start: &Start) -> Step<(Frame<'r, D>, Cells)> {
        let predicate = self.solver.env.predicate(start.predicate);
        let spec = |at: usize| {
            predicate
                .meta
                .as_ref()
                .map_or(MetaArg::Plain, |specs| specs[at])
        };
        let mut frame = Frame::new(self.solver.env);
        let kinds = start
            .args
            .iter()
            .enumerate()
            .filter_map(|(at, mark)| match mark {
                Mark::Ground | Mark::Fresh => None,
                _ if spec(at) == MetaArg::Qualified => Some(Kinds::RECORD),
                Mark::Nonvar => Some(Kinds::NONVAR),
                Mark::Any => Some(Kinds::ALL),
            });
        // An earlier call may have left them in the store.
        let is_stored = kinds.clone().next().is_some()
            && (start.root == Root::Entry(EntryKind::Hook)
                || self.solver.facts.reachable(predicate.module).store);
        let mut open = frame.any_terms(kinds, is_stored)?.into_iter();
        let mut args = Cells::new();
        for (at, mark) in start.args.iter().enumerate() {
            let (term, is_open) = match mark {
                Mark::Ground => (frame.push(Cell::GROUND), false),
                Mark::Fresh => (frame.push(Cell::FRESH), false),
                _ => (open.next().unwrap_or_default(), true),
            };
            args.push(match spec(at) {
                MetaArg::Plain => term,
                MetaArg::Qualified if is_open => term,
                _ => frame.qualified(Constant::Outside, term)?,
            });
        }
        Ok((frame, args))
    }

    /// Makes contexts of the entry and of all that it calls, and gives the entry's.
    fn collect(&mut self, root: ContextId) -> Step<ContextId> {
        self.index.resize(self.solver.len(), None);
        let first = self.solved.contexts.len();
        let mut found = Vec::new();
        let mut number = |id: ContextId, found: &mut Vec<ContextId>| {
            *self.index[id].get_or_insert_with(|| {
                found.push(id);
                ContextId::new(first + found.len() - 1)
            })
        };
        let root = number(root, &mut found);
        while let Some(&id) = found.get(self.solved.contexts.len() - first) {
            let mut events = self.solver.take_events(id);
            for event in &mut events {
                if let EventKind::Calls { callee, .. } = &mut event.kind {
                    *callee = number(*callee, &mut found);
                }
            }
            self.solved
                .contexts
                .push(describe(&self.solver, id, events)?.into());
        }
        let contexts = std::mem::take(&mut self.solved.contexts);
        for event in contexts.raw[first..]
            .iter()
            .flat_map(|context| &context.events)
        {
            self.note_escapes(&event.kind);
        }
        self.solved.contexts = contexts;
        Ok(root)
    }

    fn note_escapes(&mut self, event: &EventKind) {
        match *event {
            EventKind::Escapes {
                predicate,
                volatile,
            }
            | EventKind::AppliesSummary {
                predicate,
                volatile,
            } => {
                self.escape(predicate, volatile);
            }
            EventKind::UnknownCall {
                module, volatile, ..
            } => self.open(vec![module], volatile),
            EventKind::ReachesNames {
                ref targets,
                volatile,
            } if self.reached.insert((Arc::as_ptr(targets), volatile)) => {
                for &predicate in targets.predicates.iter() {
                    self.escape(predicate, volatile);
                    if targets.is_from_text {
                        self.open(self.homes_of_arguments(predicate), volatile);
                    }
                }
            }
            _ => {}
        }
    }

    fn escape(&mut self, predicate: PredId, volatile: Mutation) {
        let volatile = (self.solver.facts.changes(predicate)).map_or(Mutation::None, |_| volatile);
        if self.escaped.insert((predicate, volatile)) {
            self.solved.escaped.push((predicate, volatile));
        }
    }

    /// A goal with any name is run in `modules`. What it calls may be given any name in turn.
    fn open(&mut self, mut modules: Vec<ModuleId>, volatile: Mutation) {
        while let Some(module) = modules.pop() {
            if self.opened.insert((module, volatile)) {
                self.solver.reads.borrow_mut().modules.insert(module);
                for predicate in self.solver.facts.code.program.visible_from(module) {
                    self.escape(predicate, volatile);
                    modules.extend(self.homes_of_arguments(predicate));
                }
            }
        }
    }

    /// Where a predicate runs the goals that it is given without a module.
    fn homes_of_arguments(&self, predicate: PredId) -> Vec<ModuleId> {
        let targets = self.solver.facts.targets(FlowSite::whole(predicate));
        targets.exposed_homes.clone()
    }

    /// An entry that the user or the system calls may be given a goal with any name.
    fn open_for_arguments(&mut self, predicate: PredId, context: ContextId) {
        let modules = self.homes_of_arguments(predicate);
        if let Some(clause) = self.solver.env.predicate(predicate).clauses.first() {
            let events = modules.iter().map(|&module| Event {
                clause: 0,
                position: 0,
                goal: clause.head,
                setting: GoalSetting::default(),
                kind: EventKind::UnknownCall {
                    module,
                    source: None,
                    volatile: Mutation::None,
                },
            });
            Arc::make_mut(&mut self.solved.contexts[context])
                .events
                .splice(..0, events);
        }
        self.open(modules, Mutation::None);
    }
}
