//! The choices that steer the solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::program::{Clause, FileId};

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
    /// Join the contexts of each predicate, which the checks do not need.
    pub by_predicate: bool,
    /// Once it is set the solver stops soon, and its result must be thrown away.
    pub cancel: Option<Arc<AtomicBool>>,
}

impl Settings {
    pub fn is_cancelled(&self) -> bool {
        (self.cancel.as_ref()).is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// Whether a clause that has its points under both, or under neither, is run in the same way.
    pub fn solves_like(&self, other: &Self) -> bool {
        let choices = |own: &Self| {
            let domain = [own.early_pruning, own.pos_only, own.flat];
            let records = [
                own.points == Points::Nowhere,
                own.evidence,
                own.occurs_check,
            ];
            (own.operator, domain, records)
        };
        choices(self) == choices(other)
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
