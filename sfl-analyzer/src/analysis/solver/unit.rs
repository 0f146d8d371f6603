//! A unit of work: the ways into one module, solved with a table of their own.

use rustc_hash::FxHashMap;
use sfl_unify::{Narrow, Pos, State, Wide};

use super::collector::Collector;
use super::summaries::{Published, Summaries};
use super::table::Solver;
use crate::analysis::domain::{Modes, PosAlone, SharingDomain};
use crate::analysis::effects::{Mutation, StaticFacts};
use crate::analysis::environment::Environment;
use crate::analysis::results::{Context, ContextAnswers, Contexts, Root};
use crate::analysis::step::Step;
use crate::program::{Mark, ModuleId, Origin, PredId, Program};

/// A call from outside the code that we follow.
#[derive(Clone, Debug)]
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

#[derive(Clone, Debug)]
pub(crate) struct Unit {
    pub module: ModuleId,
    pub starts: Vec<Start>,
    /// It belongs to the first round, whose units publish summaries.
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
        solved.unwrap_or_else(|_| {
            if env.settings.is_cancelled() {
                Solved::default()
            } else {
                know_nothing(env.program)
            }
        })
    }

    fn solve_in<D: SharingDomain>(&self, solver: Solver<D>) -> Step<Solved> {
        let (program, summaries) = (solver.env.program, solver.summaries);
        let mut collector = Collector::new(solver);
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
