//! What an edit has changed of the effects that the solver has asked for.

use rustc_hash::FxHashSet;

use super::markers::markers;
use super::{ProgramEffects, StaticFacts};
use crate::program::{ModuleId, PredId, Program, Revision};

/// By the ids of the earlier program.
#[derive(Debug, Default)]
pub(crate) struct ChangedEffects {
    /// The predicates whose clauses would run in another way.
    pub within: FxHashSet<PredId>,
    /// Those for which it means something else to be named by an unknown goal.
    pub when_named: FxHashSet<PredId>,
}

impl StaticFacts<'_> {
    /// `None` if any clause may be affected. All that had been found of the earlier program is
    /// found of this one, so the next comparison covers it too.
    pub fn changes_since(
        &self,
        (program, found): (&Program, &ProgramEffects),
        revision: &Revision,
    ) -> Option<ChangedEffects> {
        let mut changed = ChangedEffects::default();
        if std::ptr::eq(found, self.found) {
            return Some(changed);
        }
        (found.may_write == self.found.may_write).then_some(())?;
        if let Some(known) = found.markers.get() {
            let later = self.code.program;
            let is_gone = |id: &PredId| revision.successor(*id).is_none();
            let edited = || revision.edited.iter().copied();
            let old = edited().chain(program.predicates.indices().filter(is_gone));
            let new = edited().filter_map(|id| revision.successor(id));
            let new = new.chain(revision.added.iter().copied());
            if markers(old.map(|id| program.predicate(id)))
                == markers(new.map(|id| later.predicate(id)))
            {
                self.found.markers.get_or_init(|| known.clone());
            }
            (self.markers() == known).then_some(())?;
        }
        if let Some(graph) = found.graph.get() {
            let differs =
                |module: ModuleId| graph.reachable[module].store != self.reachable(module).store;
            if program.modules.indices().any(differs) {
                let affected = program.predicates.iter_enumerated().filter(|(_, own)| {
                    differs(own.module) || own.clauses.iter().any(|clause| differs(clause.module))
                });
                changed.within.extend(affected.map(|(id, _)| id));
            }
        }
        if let Some(flow) = found.flow.get() {
            (self.flow()).compare(self.code.program, flow, revision, &mut changed);
        }
        Some(changed)
    }
}
