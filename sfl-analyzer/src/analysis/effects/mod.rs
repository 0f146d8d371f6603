//! What a predicate may do beside binding its arguments.
//!
//! In go the compiled clauses. `graph` finds the calls that they spell out, and `flow` then finds
//! which names reach each unknown goal and which terms a change in place reaches. Neither is built
//! for a program that has no use for it. `database` finds the dynamic predicates whose facts are all
//! written out. The solver finds the [`Effects`] of each context as it goes. After an edit, `comparison`
//! says for which predicates any of this has changed.

mod comparison;
mod database;
mod flow;
mod graph;
mod ground_writes;
pub(crate) mod markers;
mod overwritten;

use std::sync::{Arc, OnceLock};

pub(crate) use flow::{Changeable, Changes, Flow, FlowSite, GoalTargets, PredicateChanges};
pub(crate) use graph::{CallLists, Reachable, StaticGraph};

use self::overwritten::overwritten_globals;
use crate::analysis::ir::Code;
use crate::program::{ModuleId, PredId, Program};
use crate::syntax::Atom;

const WRITING_BUILT_INS: [&str; 3] = ["setarg", "nb_setarg", "nb_linkarg"];

/// Whether only an unbound variable that the built-in writes stays in the term after backtracking.
/// `nb_setarg/3` duplicates any other value, and `setarg/3` is undone.
pub(crate) fn links_only_a_variable(name: Atom, arity: usize) -> bool {
    arity == 3 && matches!(name.as_str(), "setarg" | "nb_setarg")
}

/// What may have been written into terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mutation {
    #[default]
    None,
    /// Only ground terms, so what was ground still is.
    Ground,
    Any,
}

/// What a call does whether it succeeds or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effects {
    /// It calls a goal that is not known, and that may have come from a caller.
    pub loses_goal: bool,
    /// It puts a term in the store, from where it may be called later.
    pub stores: bool,
    /// What it writes into terms. Even `setarg/3` may outlast backtracking, so no change is undone.
    pub writes: Mutation,
    /// It writes an unbound variable into a term for good.
    pub links: bool,
    /// For a loop: a bit for each term of which a round may leave its argument with variables.
    pub left_open: u32,
}

impl Effects {
    pub fn add(&mut self, other: Self) {
        self.loses_goal |= other.loses_goal;
        self.stores |= other.stores;
        self.links |= other.links;
        self.left_open |= other.left_open;
        self.writes = self.writes.max(other.writes);
    }
}

/// What has been found of one program so far. Each part is found when it is first needed.
#[derive(Debug)]
pub(crate) struct ProgramEffects {
    graph: OnceLock<StaticGraph>,
    flow: OnceLock<Flow>,
    markers: OnceLock<Vec<Atom>>,
    /// Whether any clause may change a term in place.
    may_write: bool,
}

impl ProgramEffects {
    pub fn new(program: &Program) -> Self {
        Self {
            graph: OnceLock::new(),
            flow: OnceLock::new(),
            markers: OnceLock::new(),
            may_write: names_a_change_in_place(program) || !overwritten_globals(program).is_empty(),
        }
    }
}

/// What is known of a program before it is solved.
#[derive(Debug)]
pub(crate) struct StaticFacts<'p> {
    pub code: Code<'p>,
    found: &'p ProgramEffects,
}

impl<'p> StaticFacts<'p> {
    pub fn new(code: Code<'p>, found: &'p ProgramEffects) -> Self {
        Self { code, found }
    }

    /// What an unknown goal in `module` may do beside binding its arguments.
    pub fn reachable(&self, module: ModuleId) -> Reachable {
        self.graph().reachable[module]
    }

    fn flow(&self) -> &'p Flow {
        (self.found.flow).get_or_init(|| Flow::of(&self.code, self.graph()))
    }

    /// As [`Flow::changes`].
    #[inline]
    pub fn changes(&self, predicate: PredId) -> Option<(PredicateChanges<'p>, Changeable)> {
        (self.found.may_write).then(|| self.flow().changes(predicate))?
    }

    /// As [`Flow::targets`].
    pub fn targets(&self, site: FlowSite) -> Arc<GoalTargets> {
        self.flow().targets(self.code.program, site)
    }

    /// The marks of embedded goals, such as `~@`, that the program holds as data.
    pub fn markers(&self) -> &'p [Atom] {
        (self.found.markers).get_or_init(|| markers::markers(self.code.program.predicates.iter()))
    }

    /// It is built on the pool, so where there are several units it is asked for before they start.
    pub fn graph(&self) -> &'p StaticGraph {
        self.found.graph.get_or_init(|| StaticGraph::of(&self.code))
    }
}

fn names_a_change_in_place(program: &Program) -> bool {
    let writers = WRITING_BUILT_INS.map(Atom::from);
    let mut clauses = program.predicates.iter().flat_map(|own| &own.clauses);
    clauses.any(|clause| writers.iter().any(|&name| clause.tree.holds(name)))
}
