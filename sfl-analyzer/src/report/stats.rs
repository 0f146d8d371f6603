//! Totals over a whole run.

use std::time::Duration;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::build::{identity, is_listed};
use crate::analysis::Solution;
use crate::program::Program;

/// What a run cost.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stats {
    read_ms: f64,
    analysis_ms: f64,
    widenings: usize,
    widened_predicates: usize,
    predicates: usize,
    #[serde(default)]
    equations: usize,
    #[serde(default)]
    closures: usize,
    #[serde(default)]
    clause_runs: usize,
    #[serde(default)]
    contexts: usize,
}

impl Stats {
    pub(crate) fn new(
        program: &Program,
        solution: &Solution,
        read: Duration,
        analysis: Duration,
    ) -> Self {
        let mut widened: FxHashMap<_, bool> = FxHashMap::default();
        for (predicate, summary) in program.predicates.iter().zip(&solution.predicates) {
            if is_listed(predicate) {
                *widened.entry(identity(program, predicate)).or_default() |= summary.widenings > 0;
            }
        }
        let milliseconds = |time: Duration| time.as_nanos() as f64 / 1e6;
        Self {
            read_ms: milliseconds(read),
            analysis_ms: milliseconds(analysis),
            widenings: solution.predicates.iter().map(|s| s.widenings).sum(),
            widened_predicates: widened.values().filter(|&&widened| widened).count(),
            predicates: widened.len(),
            equations: solution.work.equations,
            closures: solution.work.closures,
            clause_runs: solution.work.clause_runs,
            contexts: solution.work.contexts,
        }
    }

    /// The milliseconds from the paths to the clauses.
    pub fn read_ms(&self) -> f64 {
        self.read_ms
    }

    /// The milliseconds from the clauses to the finished table.
    pub fn analysis_ms(&self) -> f64 {
        self.analysis_ms
    }

    /// How many variants passed a budget, in the project or in a library.
    pub fn widenings(&self) -> usize {
        self.widenings
    }

    /// How many of the project's predicates were widened.
    pub fn widened_predicates(&self) -> usize {
        self.widened_predicates
    }

    /// How many predicates the project defines.
    pub fn predicates(&self) -> usize {
        self.predicates
    }

    /// How many equations reached the unification operator.
    pub fn equations(&self) -> usize {
        self.equations
    }

    /// How many closures under union those equations needed.
    pub fn closures(&self) -> usize {
        self.closures
    }

    /// How often the solver ran a clause, in all its passes.
    pub fn clause_runs(&self) -> usize {
        self.clause_runs
    }

    /// How many pairs of a predicate and a call pattern it solved, in all its passes.
    pub fn contexts(&self) -> usize {
        self.contexts
    }
}

/// How many unifications need no occurs check.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Unifications {
    pub(super) safe: usize,
    pub(super) total: usize,
}

impl Unifications {
    /// Those that are proved never to build a cyclic term.
    pub fn safe(&self) -> usize {
        self.safe
    }

    /// All that were looked at.
    pub fn total(&self) -> usize {
        self.total
    }
}
