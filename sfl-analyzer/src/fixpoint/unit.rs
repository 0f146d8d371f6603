//! A unit of work: the ways into one module, solved with a table of their own.

use rustc_hash::{FxHashMap, FxHashSet};
use sfl_unify::{Narrow, State, Wide};

use super::code::Code;
use super::domain::{Domain, PosAlone};
use super::frame::{Cell, Cells, Constant, Frame, Mutation, Success};
use super::kinds::Kinds;
use super::outlines::{Lent, Outline, Outlines};
use super::rules::{Rules, Step, attempt};
use super::table::{EntryId, Solver};
use super::trace::{Context, Happening, Root};
use super::{Modes, Settings};
use crate::program::{EntryKind, Mark, MetaArg, ModuleId, Origin, PredId, Program};

/// A call from outside the code that we follow.
#[derive(Clone, Debug)]
pub(super) struct Start {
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
pub(super) struct Unit {
    pub module: ModuleId,
    pub starts: Vec<Start>,
    /// It belongs to the first round, whose units lend outlines.
    pub is_first: bool,
}

#[derive(Debug, Default)]
pub(super) struct Solved {
    pub contexts: Vec<Context>,
    /// The predicates that were started with anything, each with its start's `volatile`.
    pub general: FxHashMap<PredId, Mutation>,
    /// The same for those that must be. Those of the unit's own module are in `general`.
    pub escaped: Vec<(PredId, Mutation)>,
}

impl Unit {
    /// Solves with groups of one word, and only where those overflow with wide ones.
    pub fn solve(
        &self,
        program: &Program,
        settings: &Settings,
        code: &Code,
        outlines: &Outlines,
    ) -> Solved {
        let rules = Rules::new(program, settings);
        let solved = if settings.pos_only {
            self.solve_in(Solver::<PosAlone>::new(&rules, code, self, outlines, true))
        } else {
            self.solve_in(Solver::<State<Narrow>>::new(
                &rules, code, self, outlines, false,
            ))
            .or_else(|_| {
                self.solve_in(Solver::<State<Wide>>::new(
                    &rules, code, self, outlines, true,
                ))
            })
        };
        solved.unwrap_or_else(|_| know_nothing(program))
    }

    fn solve_in<D: Domain>(&self, solver: Solver<D>) -> Step<Solved> {
        let (program, outlines) = (solver.rules.program, solver.outlines);
        let mut reach = Reach {
            solver,
            solved: Solved::default(),
            index: Vec::new(),
            opened: FxHashSet::default(),
        };
        let mut lent = Lent::default();
        for start in &self.starts {
            let id = reach.start(start)?;
            if self.is_first && start.is_most_general() && outlines.lends(start.predicate) {
                lent.insert(start.predicate, reach.outline(id)?);
            }
        }
        outlines.publish(self.module, lent);
        let mut next = 0;
        while let Some(&(predicate, volatile)) = reach.solved.escaped.get(next) {
            next += 1;
            if program.predicate(predicate).module == self.module
                && reach.solved.general.get(&predicate) < Some(&volatile)
            {
                reach.start(&Start::escaped(program, predicate, volatile))?;
            }
        }
        Ok(reach.solved)
    }
}

/// Reads the entries that the starts reach out of a table. The others were steps on the way.
struct Reach<'r, 'p, D: Domain> {
    solver: Solver<'r, 'p, D>,
    solved: Solved,
    /// The context of each entry that has one.
    index: Vec<Option<u32>>,
    opened: FxHashSet<(ModuleId, Mutation)>,
}

impl<'r, D: Domain> Reach<'r, '_, D> {
    fn start(&mut self, start: &Start) -> Step<EntryId> {
        let program = self.solver.rules.program;
        let predicate = program.predicate(start.predicate);
        let caller = predicate.inherits_module().then_some(predicate.module);
        let (mut frame, args) = self.arguments(start)?;
        let mut volatile = start.volatile;
        let id = loop {
            let (id, _) = self
                .solver
                .call(&mut frame, start.predicate, &args, caller, volatile)?;
            let lasting = self.solver.effects(id).lasting;
            if lasting <= volatile {
                break id;
            }
            volatile = lasting;
        };
        let root = self.collect(id)?;
        self.solved.contexts[root as usize]
            .root
            .get_or_insert(start.root);
        if start.is_most_general() {
            let known = self.solved.general.entry(start.predicate).or_default();
            *known = volatile.max(*known);
        }
        Ok(id)
    }

    fn outline(&self, id: EntryId) -> Step<Outline> {
        Ok(Outline {
            success: self.solver.success(id).map(Success::blurred).transpose()?,
            effects: self.solver.effects(id),
            with_store: self.solver.key(id).pattern.has_stored(),
        })
    }

    fn arguments(&self, start: &Start) -> Step<(Frame<'r, D>, Cells)> {
        let predicate = self.solver.rules.program.predicate(start.predicate);
        let spec = |at: usize| {
            predicate
                .meta
                .as_ref()
                .map_or(MetaArg::Plain, |specs| specs[at])
        };
        let mut frame = Frame::new(self.solver.rules);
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
                || self.solver.code.distant(predicate.module).store);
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
    fn collect(&mut self, root: EntryId) -> Step<u32> {
        self.index.resize(self.solver.len(), None);
        let first = self.solved.contexts.len();
        let mut found = Vec::new();
        let mut number = |id: EntryId, found: &mut Vec<EntryId>| {
            *self.index[id as usize].get_or_insert_with(|| {
                found.push(id);
                (first + found.len() - 1) as u32
            })
        };
        let root = number(root, &mut found);
        let program = self.solver.rules.program;
        while let Some(&id) = found.get(self.solved.contexts.len() - first) {
            let mut events: Vec<_> = self.solver.events(id).cloned().collect();
            let volatile = self.solver.key(id).volatile;
            for event in &mut events {
                match &mut event.what {
                    Happening::Calls(callee) => *callee = number(*callee, &mut found),
                    Happening::Escapes(callee) | Happening::Borrows(callee) => {
                        self.solved.escaped.push((*callee, volatile));
                    }
                    Happening::Opens(module) if self.opened.insert((*module, volatile)) => {
                        let visible = program.visible_from(*module).into_iter();
                        self.solved.escaped.extend(visible.map(|id| (id, volatile)));
                    }
                    _ => {}
                }
            }
            let (call, success, unground) = modes(&self.solver, id)?;
            self.solved.contexts.push(Context {
                predicate: self.solver.key(id).predicate,
                call,
                success,
                unground,
                root: None,
                widened: self.solver.is_widened(id),
                events,
            });
        }
        Ok(root)
    }
}

/// The arguments of an entry at its call and at its exit, and those that are surely not ground.
fn modes<D: Domain>(solver: &Solver<D>, id: EntryId) -> Step<(Modes, Option<Modes>, Vec<usize>)> {
    let (mut frame, mut args) = solver.start(id);
    let holds_free = |&at: &usize| {
        frame
            .variables(&args[at..=at])
            .iter()
            .any(|&part| frame.is_free(part))
    };
    let positions = if solver.rules.settings.evidence {
        0..args.len()
    } else {
        0..0
    };
    let unground = positions.filter(holds_free).collect();
    let mut call = frame.modes_apart(&args)?;
    let exit = match solver.success(id) {
        Some(success) => attempt(frame.return_from_call(&frame.anchors(), success, &mut args))?,
        None => None,
    };
    let mut success = exit.map(|()| frame.modes_apart(&args)).transpose()?;
    // The caller's own term may be a variable, to which the system has added a module.
    if let Some(specs) = &solver
        .rules
        .program
        .predicate(solver.key(id).predicate)
        .meta
    {
        for Modes { nonvar, ground, .. } in success.iter_mut().chain([&mut call]) {
            nonvar.retain(|at| specs[*at] == MetaArg::Plain || ground.contains(at));
        }
    }
    Ok((call, success, unground))
}

/// What holds of any program. It is the answer where even a coarse run overflows.
fn know_nothing(program: &Program) -> Solved {
    let predicates = program.predicates.iter().zip((0..).map(PredId));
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
            unground: Vec::new(),
            root: Some(Root::Escaped),
            widened: true,
            events: Vec::new(),
        }
    });
    Solved {
        contexts: contexts.collect(),
        ..Solved::default()
    }
}
