//! The choices for one analysis.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use sfl_unify::Operator;

use crate::analysis::{Points, Settings, Trace};

/// What the analysis keeps track of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Domain {
    /// Sharing, freeness and linearity, together with Pos.
    #[default]
    Sfl,
    /// Groundness alone.
    Pos,
    /// The paper's own setting: the same as [`Sfl`](Self::Sfl) over the variables of a clause,
    /// without the structure and the types of terms.
    Flat,
}

/// How to analyse a [`Project`](crate::Project). The defaults are those of the `sfl` command.
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    operator: Operator,
    early_pruning: bool,
    pos_first: bool,
    domain: Domain,
    occurs_check: bool,
    cancel: Option<Arc<AtomicBool>>,
    trace: Option<Arc<Trace>>,
    pub(crate) points: Points,
    pub(crate) findings: bool,
    pub(crate) unused: bool,
    pub(crate) stats: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            operator: Operator::default(),
            early_pruning: true,
            pos_first: false,
            domain: Domain::default(),
            occurs_check: false,
            cancel: None,
            trace: None,
            points: Points::Nowhere,
            findings: false,
            unused: false,
            stats: false,
        }
    }
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the abstract unification.
    pub fn operator(self, operator: Operator) -> Self {
        Self { operator, ..self }
    }

    /// Whether groundness prunes the sharing groups before a unification. On by default.
    pub fn early_pruning(self, early_pruning: bool) -> Self {
        Self {
            early_pruning,
            ..self
        }
    }

    /// Whether a first pass finds the groundness of each predicate's calls and successes with Pos
    /// alone, to prune the sharing of a second. Off by default: Pos always runs beside sharing too.
    pub fn pos_first(self, pos_first: bool) -> Self {
        Self { pos_first, ..self }
    }

    /// Chooses what the analysis keeps track of.
    pub fn domain(self, domain: Domain) -> Self {
        Self { domain, ..self }
    }

    /// Whether to record the state after each head and goal.
    pub fn points(self, points: bool) -> Self {
        let points = if points {
            Points::Everywhere
        } else {
            Points::Nowhere
        };
        Self { points, ..self }
    }

    /// The same, for the clauses of some files only.
    #[cfg(feature = "lsp")]
    pub(crate) fn points_in(self, files: Vec<crate::program::FileId>) -> Self {
        Self {
            points: Points::InFiles(files),
            ..self
        }
    }

    /// Whether [`analyze`](crate::Project::analyze) also runs the checks.
    pub fn findings(self, findings: bool) -> Self {
        Self { findings, ..self }
    }

    /// Whether the checks report unifications that may build a cyclic term.
    pub fn occurs_check(self, occurs_check: bool) -> Self {
        Self {
            occurs_check,
            ..self
        }
    }

    /// Whether the checks report the predicates, clauses and imports that nothing uses.
    pub fn unused(self, unused: bool) -> Self {
        Self { unused, ..self }
    }

    /// Whether the report holds [`Stats`](crate::Stats). Without them, equal input gives equal
    /// output.
    pub fn stats(self, stats: bool) -> Self {
        Self { stats, ..self }
    }

    /// Once `flag` is set the analysis stops soon, and its report must be thrown away.
    #[cfg(feature = "lsp")]
    pub(crate) fn cancel(self, flag: Arc<AtomicBool>) -> Self {
        Self {
            cancel: Some(flag),
            ..self
        }
    }

    /// The solver writes the steps of one predicate into `trace`.
    #[cfg(feature = "cli")]
    pub(crate) fn trace(self, trace: Option<Arc<Trace>>) -> Self {
        Self { trace, ..self }
    }

    pub(crate) fn settings(&self) -> Settings {
        Settings {
            operator: self.operator,
            early_pruning: self.early_pruning,
            pos_only: self.domain == Domain::Pos,
            pos_first: self.pos_first && self.domain != Domain::Pos,
            flat: self.domain == Domain::Flat,
            points: self.points.clone(),
            evidence: self.findings,
            occurs_check: self.findings && self.occurs_check,
            trace: self.trace.clone(),
            cancel: self.cancel.clone(),
        }
    }
}
