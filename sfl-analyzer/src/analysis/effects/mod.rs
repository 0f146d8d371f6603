//! What a predicate may do beside binding its arguments.
//!
//! In go the compiled clauses. Out come the static call graph and, for each module, what an
//! unknown goal in it may do. The solver finds the [`Effects`] of each context as it goes.

mod graph;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub(crate) use graph::{CallLists, Reachable, StaticGraph};

use crate::analysis::ir::Code;
use crate::program::modes::{DeclaredMode, declared_modes};
use crate::program::{ModuleId, PredId};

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
    /// It changes terms for good.
    pub non_backtrackable: Mutation,
    /// For a loop: a bit for each term of which a round may leave its argument with variables.
    pub left_open: u32,
}

impl Effects {
    pub fn add(&mut self, other: Self) {
        self.loses_goal |= other.loses_goal;
        self.stores |= other.stores;
        self.left_open |= other.left_open;
        self.non_backtrackable = self.non_backtrackable.max(other.non_backtrackable);
    }
}

/// What is known of a program before it is solved. Each part is found when it is first needed.
#[derive(Debug)]
pub(crate) struct StaticFacts<'p> {
    pub code: Code<'p>,
    pub declared_modes: FxHashMap<PredId, Vec<DeclaredMode>>,
    graph: OnceLock<StaticGraph>,
}

impl<'p> StaticFacts<'p> {
    pub fn new(code: Code<'p>) -> Self {
        Self {
            declared_modes: declared_modes(code.program),
            code,
            graph: OnceLock::new(),
        }
    }

    /// What an unknown goal in `module` may do beside binding its arguments.
    pub fn reachable(&self, module: ModuleId) -> Reachable {
        self.graph().reachable[module]
    }

    /// It is built on the pool, so where there are several units it is asked for before they start.
    pub fn graph(&self) -> &StaticGraph {
        self.graph.get_or_init(|| StaticGraph::of(&self.code))
    }
}
