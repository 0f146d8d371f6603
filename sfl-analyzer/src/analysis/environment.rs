//! What every step of an analysis reads.

use std::cell::{Cell, RefCell};
use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::Settings;
use crate::builtins::Dialect;
use crate::program::{Module, ModuleId, PredId, Procedure, Program};
use crate::syntax::Atom;

/// Names that the solver builds or compares, interned once.
#[derive(Debug)]
pub(crate) struct WellKnownAtoms {
    pub nil: Atom,
    pub cons: Atom,
    pub colon: Atom,
    pub comma: Atom,
    pub equals: Atom,
    pub counts: Atom,
}

pub(crate) static NAMES: LazyLock<WellKnownAtoms> = LazyLock::new(|| WellKnownAtoms {
    nil: "[]".into(),
    cons: "[|]".into(),
    colon: ":".into(),
    comma: ",".into(),
    equals: "=".into(),
    counts: "$sfl_counts_elements".into(),
});

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct OperatorWork {
    /// How many reached the unification operator.
    pub equations: usize,
    /// How many of them those equations needed.
    pub closures: usize,
    pub clause_runs: usize,
    /// The entries of all tables, also of one that was given up.
    pub contexts: usize,
}

impl std::ops::Add for OperatorWork {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            equations: self.equations + other.equations,
            closures: self.closures + other.closures,
            clause_runs: self.clause_runs + other.clause_runs,
            contexts: self.contexts + other.contexts,
        }
    }
}

/// What the steps of one unit share.
///
/// It shows the program only in ways that tell what the unit has read, since its result is kept
/// for as long as that stays the same.
#[derive(Debug)]
pub(crate) struct Environment<'p> {
    program: &'p Program,
    pub settings: &'p Settings,
    pub names: &'static WellKnownAtoms,
    looked_up: RefCell<FxHashSet<Atom>>,
    work: Cell<OperatorWork>,
    traced: RefCell<Vec<String>>,
}

impl<'p> Environment<'p> {
    pub fn new(program: &'p Program, settings: &'p Settings) -> Self {
        Self {
            program,
            settings,
            names: &NAMES,
            looked_up: RefCell::default(),
            work: Cell::default(),
            traced: RefCell::default(),
        }
    }

    pub fn dialect(&self) -> Option<Dialect> {
        self.program.dialect
    }

    /// Of one that the unit does not call, the clauses must not be read.
    pub fn predicate(&self, id: PredId) -> &'p Procedure {
        self.program.predicate(id)
    }

    pub fn module(&self, id: ModuleId) -> &'p Module {
        self.program.module(id)
    }

    pub fn module_named(&self, from: ModuleId, name: Atom) -> Option<ModuleId> {
        self.to_look_up(name).module_named(from, name)
    }

    /// The program, to ask it what `name` means.
    pub fn to_look_up(&self, name: Atom) -> &'p Program {
        self.looked_up.borrow_mut().insert(name);
        self.program
    }

    pub fn count(&self, add: impl FnOnce(&mut OperatorWork)) {
        let mut work = self.work.get();
        add(&mut work);
        self.work.set(work);
    }

    pub fn count_equation(&self, closures: usize) {
        self.count(|work| {
            work.equations += 1;
            work.closures += closures;
        });
    }

    pub fn trace(&self, line: String) {
        self.traced.borrow_mut().push(line);
    }

    /// The names that were looked up, the work that was counted, and the lines of the trace.
    pub fn finish(self) -> (FxHashSet<Atom>, OperatorWork, Vec<String>) {
        let (names, lines) = (self.looked_up.into_inner(), self.traced.into_inner());
        (names, self.work.get(), lines)
    }
}
