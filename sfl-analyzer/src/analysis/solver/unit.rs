//! A unit of work: the ways into one module or a few, solved with a table of their own.

use std::cell::RefCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sfl_unify::{Narrow, Pos, State, Wide};

use super::answers::Counted;
use super::collector::Collector;
use super::pass::Pass;
use super::reads::Reads;
use super::summaries::Published;
use super::table::Solver;
use crate::analysis::determinism::PredicateCalls;
use crate::analysis::domain::{Modes, PosAlone, SharingDomain};
use crate::analysis::effects::{Mutation, StaticFacts};
use crate::analysis::environment::{Environment, OperatorWork};
use crate::analysis::results::{Context, ContextAnswers, ContextId, Contexts, Root};
use crate::analysis::step::Step;
use crate::program::{Mark, ModuleId, Origin, PredId, Program};

/// A call from outside the code that we follow.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Start {
    pub predicate: PredId,
    pub args: Vec<Mark>,
    pub root: Root,
    /// What its caller may write into its arguments.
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Unit {
    pub module: ModuleId,
    /// The other modules whose predicates are started here.
    pub guests: Vec<ModuleId>,
    pub starts: Vec<Start>,
    /// It belongs to the first round, whose units publish summaries.
    pub is_first: bool,
}

/// What one table has come to.
#[derive(Debug, Default)]
pub(super) struct Solved {
    pub contexts: Contexts,
    /// The predicates that were started with anything, each with its start's `volatile`.
    pub general: FxHashMap<PredId, Mutation>,
    /// The same for those that must be. Those of the unit's own modules are in `general`.
    pub escaped: Vec<(PredId, Mutation)>,
    /// The context of each summary, in the order of the starts.
    pub summarised: Vec<(PredId, ContextId)>,
}

/// A unit with its result, and with what it takes to use that again.
#[derive(Debug)]
pub(super) struct SolvedUnit {
    pub unit: Unit,
    pub solved: Solved,
    pub reads: Reads,
    pub published: Published,
    pub work: OperatorWork,
    pub trace: Vec<String>,
    /// The id by which the contexts refer to the first of them.
    first_id: usize,
    /// These two are found once all units are solved.
    pub calls: Option<PredicateCalls>,
    pub counted: Option<Counted>,
}

impl SolvedUnit {
    /// Lets the contexts refer to each other as if the first had this id.
    pub fn number_from(&mut self, first: usize) {
        let before = std::mem::replace(&mut self.first_id, first);
        for context in self.solved.contexts.iter_mut().filter(|_| before != first) {
            for callee in Arc::make_mut(context).callees_mut() {
                *callee = *callee + first - before;
            }
        }
    }

    /// Whether to solve `unit` in this pass would give the same.
    pub fn stands_for(&self, unit: &Unit, pass: Pass) -> bool {
        let starts = unit
            .starts
            .iter()
            .filter(|start| unit.publishes(start, pass));
        self.unit == *unit
            && (starts.map(|start| start.predicate)).eq(self
                .solved
                .summarised
                .iter()
                .map(|it| it.0))
            && self.reads.agree_with(pass, unit.id())
    }
}

/// What a table needs to know of its unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct UnitId {
    pub module: ModuleId,
    pub is_first: bool,
}

impl Unit {
    pub fn id(&self) -> UnitId {
        UnitId {
            module: self.module,
            is_first: self.is_first,
        }
    }

    fn publishes(&self, start: &Start, pass: Pass) -> bool {
        self.is_first && start.is_most_general() && pass.plan.is_summarised(start.predicate)
    }

    /// Solves with groups of one word, and only where those overflow with wide ones. `None` if the
    /// analysis is cancelled.
    pub(super) fn solve(&self, pass: Pass) -> Option<SolvedUnit> {
        let program = pass.facts.code.program;
        let (env, reads) = (Environment::new(program, pass.settings), RefCell::default());
        let facts = &pass.facts.within(self.module);
        let (id, mut published) = (self.id(), None);
        let solved = if pass.settings.pos_only {
            let solver = Solver::<PosAlone>::new(&env, pass, facts, id, &reads, true);
            self.solve_in(solver, pass, &mut published)
        } else {
            let narrow = Solver::<State<Narrow>>::new(&env, pass, facts, id, &reads, false);
            self.solve_in(narrow, pass, &mut published).or_else(|_| {
                let wide = Solver::<State<Wide>>::new(&env, pass, facts, id, &reads, true);
                self.solve_in(wide, pass, &mut published)
            })
        };
        if pass.settings.is_cancelled() {
            return None;
        }
        let (names, work, trace) = env.finish();
        Some(SolvedUnit {
            unit: self.clone(),
            reads: Reads {
                names,
                everything: solved.is_err(),
                ..reads.into_inner()
            },
            solved: solved.unwrap_or_else(|_| know_nothing(facts)),
            published: published.unwrap_or_default(),
            work,
            trace,
            first_id: 0,
            calls: None,
            counted: None,
        })
    }

    /// A table may be given up after it has `published`. Those summaries then stay.
    fn solve_in<D: SharingDomain>(
        &self,
        solver: Solver<D>,
        pass: Pass,
        published: &mut Option<Published>,
    ) -> Step<Solved> {
        let program = pass.facts.code.program;
        let mut collector = Collector::new(solver);
        let mut summaries = Published::default();
        for start in &self.starts {
            let (entry, context) = collector.start(start)?;
            if self.publishes(start, pass) {
                summaries.insert(start.predicate, collector.summary(entry)?.into());
                collector.solved.summarised.push((start.predicate, context));
            }
        }
        (pass.summaries).publish(self.module, published.get_or_insert(summaries).clone());
        let mut next = 0;
        while let Some(&(predicate, volatile)) = collector.solved.escaped.get(next) {
            next += 1;
            if pass.plan.host(program, predicate) == self.module
                && collector.solved.general.get(&predicate) < Some(&volatile)
            {
                collector.start(&Start::escaped(program, predicate, volatile))?;
            }
        }
        collector.start_declared_modes(pass.declared)?;
        Ok(collector.solved)
    }
}

/// What holds of any program, said of all that the unit could reach. It is the answer where even a
/// coarse run overflows.
fn know_nothing(facts: &StaticFacts) -> Solved {
    let program = facts.code.program;
    let predicates = (facts.scope().predicates.iter()).map(|&id| (program.predicate(id), id));
    let real = predicates.filter(|(predicate, _)| predicate.origin != Origin::Model);
    let contexts = real.map(|(predicate, id)| {
        let anything = Modes::anything(predicate.arity);
        Context {
            predicate: id,
            call: anything.clone(),
            success: Some(anything),
            groundness: Some(Pos::truth()),
            call_groundness: None,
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
        contexts: contexts.map(Arc::new).collect(),
        ..Solved::default()
    }
}
