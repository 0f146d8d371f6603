//! The choices that steer the solver, and what it is to record. The latter changes no result.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use crate::locks::locked;
use crate::program::{Clause, FileId, Key};

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub operator: sfl_unify::Operator,
    pub early_pruning: bool,
    /// Pos alone, in place of sharing × Pos.
    pub pos_only: bool,
    /// Pos alone is solved first, and its formulas prune the sharing of a second pass.
    pub pos_first: bool,
    /// No variable is bound to a functor, so every equation goes through the operator.
    pub flat: bool,
    pub points: Points,
    /// Record what the checks need.
    pub evidence: bool,
    /// Record which unifications may build a cyclic term.
    pub occurs_check: bool,
    pub trace: Option<Arc<Trace>>,
    /// Once it is set the solver stops soon, and its result must be thrown away.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Settings {
    pub fn is_cancelled(&self) -> bool {
        (self.cancel.as_ref()).is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether a clause that has its points under both is run, and recorded, in the same way.
    pub fn solves_like(&self, other: &Self) -> bool {
        let choices = |it: &Self| {
            let domain = [it.early_pruning, it.pos_only, it.flat];
            (it.operator, domain, it.evidence, it.occurs_check)
        };
        choices(self) == choices(other)
    }
}

/// The steps by which the predicates of one name and arity come to their fixpoints.
#[derive(Debug)]
pub(crate) struct Trace {
    pub key: Key,
    pub lines: Mutex<Vec<String>>,
}

impl Trace {
    pub fn extend(&self, lines: impl Iterator<Item = String>) {
        locked(&self.lines).extend(lines);
    }
}

/// The clauses in which the state between the goals is recorded.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Points {
    Nowhere,
    #[cfg_attr(not(feature = "lsp"), expect(dead_code))]
    InFiles(Vec<FileId>),
    Everywhere,
}

impl Points {
    pub fn cover(&self, clause: &Clause) -> bool {
        match self {
            Self::Nowhere => false,
            Self::InFiles(files) => files.contains(&clause.place.file),
            Self::Everywhere => true,
        }
    }
}
