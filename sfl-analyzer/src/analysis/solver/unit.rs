//! A unit of work: the ways into one module, solved with a table of their own.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};
use sfl_unify::{Narrow, Pos, State, Wide};

use crate::analysis::domain::Kinds;
use crate::analysis::domain::Modes;
use crate::analysis::domain::{PosAlone, SharingDomain};
use crate::analysis::effects::Mutation;
use crate::analysis::effects::StaticFacts;
use crate::analysis::environment::Environment;
use crate::analysis::results::ContextId;
use crate::analysis::results::{Context, ContextAnswers, Contexts, EventKind, Root};
use crate::analysis::solver::summaries::{Published, Summaries};
use crate::analysis::solver::table::Solver;
use crate::analysis::state::{Cell, Cells, Constant, Frame, Success};
use crate::analysis::step::{Step, attempt};
use crate::analysis::transfer::{Callee, Summary, Table};
use crate::program::{EntryKind, Mark, MetaArg, ModuleId, Origin, PredId, Program};

/// A call from outside the code that we follow.
#[derive(Clone, Debug)]
pub(crate) struct Start {
    pub predicate: PredId,
    pub args: Vec<Mark>,
    pub root: Root,
    /// What its caller may write into terms for good.
    pub volatile: Mutation,
}

impl Start {
    /// A call with anything, by a goal that is not known.
    pub fn escaped(program: &Program, predicate: PredId, volatile: Mutation) -> Self {
        Self {
            predicate,
            args: vec![Mark::Any; program.predicate(predicate).arity],
            root: Root::Escaped,
            volatile,
        }
    }

    pub fn is_most_general(&self) -> bool {
        self.args.iter().all(|&mark| mark == Mark::Any)
    }
}

#[derive(Debug)]
pub(crate) struct Unit {
    pub module: ModuleId,
    pub starts: Vec<Start>,
    /// It belongs to the first round, whose units lend summaries.
    pub is_first: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Solved {
    pub contexts: Contexts,
    /// The predicates that were started with anything, each with its start's `volatile`.
    pub general: FxHashMap<PredId, Mutation>,
    /// The same for those that must be. Those of the unit's own module are in `general`.
    pub escaped: Vec<(PredId, Mutation)>,
}

/// What a table needs to know of its unit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct UnitId {
    pub module: ModuleId,
    pub is_first: bool,
}

impl Unit {
    fn id(&self) -> UnitId {
        UnitId {
            module: self.module,
            is_first: self.is_first,
        }
    }

    /// Solves with groups of one word, and only where those overflow with wide ones.
    pub fn solve<'r>(
        &self,
        env: &'r Environment<'r>,
        facts: &'r StaticFacts<'r>,
        summaries: &'r Summaries,
    ) -> Solved {
        let solved = if env.settings.pos_only {
            self.solve_in(Solver::<PosAlone>::new(
                env,
                facts,
                self.id(),
                summaries,
                true,
            ))
        } else {
            self.solve_in(Solver::<State<Narrow>>::new(
                env,
                facts,
                self.id(),
                summaries,
                false,
            ))
            .or_else(|_| {
                self.solve_in(Solver::<State<Wide>>::new(
                    env,
                    facts,
                    self.id(),
                    summaries,
                    true,
                ))
            })
        };
        solved.unwrap_or_else(|_| know_nothing(env.program))
    }

    fn solve_in<D: SharingDomain>(&self, solver: Solver<D>) -> Step<Solved> {
        let (program, summaries) = (solver.env.program, solver.summaries);
        let mut collector = Collector {
            solver,
            solved: Solved::default(),
            index: IndexVec::new(),
            opened: FxHashSet::default(),
        };
        let mut published = Published::default();
        for start in &self.starts {
            let id = collector.start(start)?;
            if self.is_first && start.is_most_general() && summaries.publishes(start.predicate) {
                published.insert(start.predicate, collector.summary(id)?);
            }
        }
        summaries.publish(self.module, published);
        let mut next = 0;
        while let Some(&(predicate, volatile)) = collector.solved.escaped.get(next) {
            next += 1;
            if program.predicate(predicate).module == self.module
                && collector.solved.general.get(&predicate) < Some(&volatile)
            {
                collector.start(&Start::escaped(program, predicate, volatile))?;
            }
        }
        collector.start_declared_modes()?;
        Ok(collector.solved)
    }
}

/// Reads the entries that the starts reach out of a table. The others were steps on the way.
struct Collector<'r, D: SharingDomain> {
    solver: Solver<'r, D>,
    solved: Solved,
    /// The context of each entry that has one.
    index: IndexVec<ContextId, Option<ContextId>>,
    opened: FxHashSet<(ModuleId, Mutation)>,
}

impl<'r, D: SharingDomain> Collector<'r, D> {
    fn start(&mut self, start: &Start) -> Step<ContextId> {
        let program = self.solver.env.program;
        let predicate = program.predicate(start.predicate);
        let caller = predicate.inherits_module().then_some(predicate.module);
        let (mut frame, args) = self.arguments(start)?;
        let mut volatile = start.volatile;
        let id = loop {
            let callee = Callee {
                predicate: start.predicate,
                caller,
                volatile,
            };
            let (id, _) = self.solver.call(&mut frame, callee, &args)?;
            let non_backtrackable = self.solver.effects(id).non_backtrackable;
            if non_backtrackable <= volatile {
                break id;
            }
            volatile = non_backtrackable;
        };
        let root = self.collect(id)?;
        self.solved.contexts[root].root.get_or_insert(start.root);
        if start.is_most_general() {
            let known = self.solved.general.entry(start.predicate).or_default();
            *known = volatile.max(*known);
        }
        self.solved.contexts[root].is_declared |= start.root == Root::Declared;
        Ok(id)
    }

    /// Gives each declared mode of a predicate that is called with anything a context of its own.
    fn start_declared_modes(&mut self) -> Step {
        let declared = &self.solver.facts.declared_modes;
        let general = self.solved.general.keys().copied();
        let mut predicates: Vec<PredId> = general.filter(|id| declared.contains_key(id)).collect();
        predicates.sort_unstable();
        for predicate in predicates {
            for mode in &declared[&predicate] {
                self.start(&Start {
                    predicate,
                    args: mode.args.iter().map(|arg| arg.call).collect(),
                    root: Root::Declared,
                    volatile: Mutation::None,
                })?;
            }
        }
        Ok(())
    }

    fn summary(&self, id: ContextId) -> Step<Summary> {
        Ok(Summary {
            success: self.solver.success(id).map(Success::blurred).transpose()?,
            effects: self.solver.effects(id),
            with_store: self.solver.key(id).pattern.has_stored(),
        })
    }

    fn arguments(&self, start: &Start) -> Step<(Frame<'r, D>, Cells)> {
        let predicate = self.solver.env.program.predicate(start.predicate);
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
        let program = self.solver.env.program;
        while let Some(&id) = found.get(self.solved.contexts.len() - first) {
            let mut events: Vec<_> = self.solver.events(id).cloned().collect();
            let volatile = self.solver.key(id).callee.volatile;
            for event in &mut events {
                match &mut event.kind {
                    EventKind::Calls { callee, .. } => *callee = number(*callee, &mut found),
                    EventKind::Escapes { predicate: callee }
                    | EventKind::AppliesSummary { predicate: callee } => {
                        self.solved.escaped.push((*callee, volatile));
                    }
                    EventKind::UnknownCall { module }
                        if self.opened.insert((*module, volatile)) =>
                    {
                        let visible = program.visible_from(*module).into_iter();
                        self.solved.escaped.extend(visible.map(|id| (id, volatile)));
                    }
                    _ => {}
                }
            }
            let module = program
                .predicate(self.solver.key(id).callee.predicate)
                .module;
            let (call, success, groundness, unground) = modes(&self.solver, id)?;
            self.solved.contexts.push(Context {
                predicate: self.solver.key(id).callee.predicate,
                call,
                success,
                groundness,
                unground,
                is_declared: false,
                root: None,
                widened: self.solver.is_widened(id),
                mutable: volatile != Mutation::None
                    || self.solver.facts.reachable(module).mutation != Mutation::None,
                answers: ContextAnswers::default(),
                events,
            });
        }
        Ok(root)
    }
}

/// The arguments of an entry at its call and at its exit, and those that are surely not ground.
fn modes<D: SharingDomain>(
    solver: &Solver<D>,
    id: ContextId,
) -> Step<(Modes, Option<Modes>, Option<Pos>, Vec<usize>)> {
    let (mut frame, mut args) = solver.start(id);
    let holds_free = |&at: &usize| {
        frame
            .variables(&args[at..=at])
            .iter()
            .any(|&part| frame.is_free(part))
    };
    let positions = if solver.env.settings.evidence {
        0..args.len()
    } else {
        0..0
    };
    let unground = positions.filter(holds_free).collect();
    let mut call = frame.modes_apart(&args)?;
    let exit = match solver.success(id) {
        Some(success) => attempt(frame.return_from_call(&frame.formals(), success, &mut args))?,
        None => None,
    };
    let mut success = exit.map(|()| frame.modes_apart(&args)).transpose()?;
    // The caller's own term may be a variable, to which the system has added a module.
    if let Some(specs) = &solver
        .env
        .program
        .predicate(solver.key(id).callee.predicate)
        .meta
    {
        for Modes { nonvar, ground, .. } in success.iter_mut().chain([&mut call]) {
            nonvar.retain(|at| specs[*at] == MetaArg::Plain || ground.contains(at));
        }
    }
    let groundness = exit.map(|()| frame.groundness(&args)).transpose()?;
    Ok((call, success, groundness, unground))
}

/// What holds of any program. It is the answer where even a coarse run overflows.
fn know_nothing(program: &Program) -> Solved {
    let predicates = program.predicates.iter().zip(program.predicates.indices());
    let real = predicates.filter(|(predicate, _)| predicate.origin != Origin::Model);
    let contexts = real.map(|(predicate, id)| {
        let mut anything = Modes {
            cliques: vec![(0..predicate.arity).collect()],
            ..Modes::default()
        };
        anything.tidy();
        Context {
            predicate: id,
            call: anything.clone(),
            success: Some(anything),
            groundness: Some(Pos::truth()),
            unground: Vec::new(),
            is_declared: false,
            root: Some(Root::Escaped),
            widened: true,
            mutable: true,
            answers: ContextAnswers::default(),
            events: Vec::new(),
        }
    });
    Solved {
        contexts: contexts.collect(),
        ..Solved::default()
    }
}
