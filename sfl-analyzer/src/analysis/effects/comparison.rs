//! What an edit has changed of the effects that the solver has asked for.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{IslandEffects, ProgramEffects, ProgramFacts, StaticFacts};
use crate::program::{ModuleId, PredId, Program, Revision};
use crate::syntax::Atom;

/// The modules that shared an island before the edit, and share one now, have the same changes.
#[derive(Debug)]
pub(crate) struct ChangedEffects {
    of_module: IndexVec<ModuleId, usize>,
    changes: Vec<IslandChanges>,
}

/// By the ids of the earlier program.
#[derive(Debug, Default)]
pub(crate) struct IslandChanges {
    /// The predicates whose clauses would run in another way.
    pub within: FxHashSet<PredId>,
    /// Those for which it means something else to be named by an unknown goal.
    pub when_named: FxHashSet<PredId>,
    /// The names that have begun or ceased to be those of goals.
    pub names: FxHashSet<Atom>,
}

impl ChangedEffects {
    pub fn of(&self, module: ModuleId) -> &IslandChanges {
        &self.changes[self.of_module[module]]
    }
}

impl IslandChanges {
    fn add(&mut self, predicates: impl Iterator<Item = PredId> + Clone) {
        self.within.extend(predicates.clone());
        self.when_named.extend(predicates);
    }
}

impl ProgramFacts<'_> {
    /// All that had been found of the earlier program is found of this one, so the next comparison
    /// covers it too.
    pub fn changes_since(
        self,
        (program, found): (&Program, &ProgramEffects),
        revision: &Revision,
    ) -> ChangedEffects {
        let is_same = std::ptr::eq(found, self.found);
        let (mut numbers, mut changes) = (FxHashMap::default(), Vec::new());
        let mut number = |module: ModuleId| {
            let earlier = found.islands.get().filter(|_| !is_same);
            let later = revision.module(module);
            let pair = earlier
                .map(|(islands, _)| (islands.of(module), later.map(|it| self.islands().of(it))));
            *numbers.entry(pair).or_insert_with(|| {
                // Every predicate of a module that is gone has gone with it.
                let compared = earlier.zip(later).map(|((islands, effects), later)| {
                    let island = islands.of(module);
                    let earlier = (&effects[island], islands.members(island));
                    self.within(later)
                        .changes_since(earlier, (program, found), revision)
                });
                changes.push(compared.unwrap_or_default());
                changes.len() - 1
            })
        };
        let of_module: IndexVec<ModuleId, usize> =
            program.modules.indices().map(&mut number).collect();
        if let Some(graph) = found.graph.get().filter(|_| !is_same) {
            let differs = |it: ModuleId| {
                revision.module(it).is_some_and(|later| {
                    graph.reachable[it].store != self.graph().reachable[later].store
                })
            };
            let any_differs = program.modules.indices().any(differs);
            for (id, predicate) in program.predicates.iter_enumerated().filter(|_| any_differs) {
                let modules = predicate.clauses.iter().map(|clause| clause.module);
                if modules.chain([predicate.module]).any(differs) {
                    changes[of_module[predicate.module]].within.insert(id);
                }
            }
        }
        ChangedEffects { of_module, changes }
    }
}

impl StaticFacts<'_> {
    fn changes_since(
        &self,
        (earlier, members): (&IslandEffects, &[PredId]),
        (program, found): (&Program, &ProgramEffects),
        revision: &Revision,
    ) -> IslandChanges {
        let mut changed = IslandChanges::default();
        let old = earlier.scope.get();
        let wrote = if found.may_write {
            old.map(|scope| scope.may_write)
        } else {
            Some(false)
        };
        if wrote.is_some_and(|wrote| wrote != self.may_write())
            || old.is_some_and(|old| old.computes_modules != self.scope().computes_modules)
            || (earlier.markers.get()).is_some_and(|known| known != self.markers())
        {
            changed.add(members.iter().copied());
        }
        if let Some(old) = old {
            let new = self.scope();
            changed
                .names
                .extend(old.names.symmetric_difference(&new.names));
            let has_left = |&id: &PredId| revision.successor(id).is_none_or(|id| !new.has(id));
            changed.add(old.predicates.iter().copied().filter(has_left));
            let has_joined =
                |&id: &PredId| !old.has(id) && revision.successor(id).is_some_and(|id| new.has(id));
            // Most scopes stay the same, and a project may have thousands.
            if !revision.maps(&old.predicates, &new.predicates) {
                changed.add(program.predicates.indices().filter(has_joined));
            }
        }
        if let Some(flow) = earlier.flow.get() {
            (self.flow()).compare(self.code.program, flow, revision, &mut changed);
        }
        changed
    }
}
