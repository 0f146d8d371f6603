//! What the result of a unit rests on.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pass::Pass;
use super::unit::UnitId;
use crate::analysis::domain::Types;
use crate::analysis::transfer::Summary;
use crate::program::{ModuleId, PredId};
use crate::syntax::Atom;

/// All that a unit has read beside its starts, in tables that it gave up too. While each of these
/// stays the same, to solve it anew would give the same result.
#[derive(Debug, Default)]
pub(super) struct Reads {
    /// Those whose clauses it has run.
    pub predicates: FxHashSet<PredId>,
    /// Those that it has looked up for terms on the heap.
    pub names: FxHashSet<Atom>,
    /// Those of which it has listed all that they see.
    pub modules: FxHashSet<ModuleId>,
    /// Each predicate of another module that it has called, with the summary that it was offered.
    pub summaries: FxHashMap<PredId, Option<Arc<Summary>>>,
    pub fact_types: FxHashMap<PredId, Option<Types>>,
    /// It has given up, and speaks of every predicate.
    pub everything: bool,
}

impl Reads {
    /// The predicates whose summaries it was offered, in order.
    pub fn summarised(&self) -> Vec<PredId> {
        let offered = self.summaries.iter().filter(|(_, own)| own.is_some());
        let mut ids = Vec::from_iter(offered.map(|(&id, _)| id));
        ids.sort_unstable();
        ids
    }

    /// Whether the other units still say the same. Like solving, this may wait for them.
    pub fn agree_with(&self, pass: Pass, unit: UnitId) -> bool {
        (self.fact_types.iter()).all(|(id, types)| pass.fact_types.get(id) == types.as_ref())
            && (self.summaries.iter()).all(|(&id, known)| pass.summary(unit, id) == known.as_ref())
    }
}
