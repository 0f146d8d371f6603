//! How a program differs from an earlier one, in all that the analysis reads. Places do not count.

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins;
use crate::program::keys::paired;
use crate::program::{Clause, Key, Module, ModuleId, PredId, Procedure, Program, UnseenNames};
use crate::syntax::Atom;

/// Ids are those of the earlier one, unless it says otherwise.
#[derive(Debug)]
pub(crate) struct Revision {
    /// The later id of each module that is still there. They keep their order.
    modules: IndexVec<ModuleId, Option<ModuleId>>,
    /// The later id of each predicate that is still called in the same way. They keep their order.
    successors: IndexVec<PredId, Option<PredId>>,
    /// The predicates with a successor that has other clauses.
    pub edited: FxHashSet<PredId>,
    /// The predicates of the later program that succeed none.
    pub added: Vec<PredId>,
    /// The names that mean something else in some module, as predicates or as modules.
    pub names: FxHashSet<Atom>,
    /// Nothing but places and comments has changed.
    pub is_empty: bool,
}

impl Revision {
    /// `None` if a module that is still there inherits from other ones, or is for another system.
    pub fn between(earlier: &Program, later: &Program) -> Option<Self> {
        let [old, new] =
            [earlier, later].map(|it| it.modules.indices().map(move |id| it.module_key(id)));
        let mut revision = Self {
            modules: paired(old, new),
            successors: IndexVec::new(),
            edited: FxHashSet::default(),
            added: Vec::new(),
            names: FxHashSet::default(),
            is_empty: false,
        };
        revision.keeps_scopes(earlier, later).then_some(())?;
        revision.successors = revision.pair_predicates(earlier, later);
        let mut is_added: IndexVec<PredId, bool> = index_vec![true; later.predicates.len()];
        for (id, successor) in revision.successors.iter_enumerated() {
            match successor {
                Some(successor) => is_added[*successor] = false,
                None => drop(revision.names.insert(earlier.predicate(id).name)),
            }
        }
        revision.added = is_added.indices().filter(|&id| is_added[id]).collect();
        (revision.names).extend(revision.added.iter().map(|&id| later.predicate(id).name));
        let ids = (0..earlier.predicates.len())
            .into_par_iter()
            .map(PredId::new);
        let is_edited = |&id: &PredId| {
            let successor = revision.successor(id).map(|id| later.predicate(id));
            successor.is_some_and(|it| !revision.have_same_clauses(earlier.predicate(id), it))
        };
        revision.edited = ids.filter(is_edited).collect();

        revision.compare_modules(earlier, later);
        let (old, new) = (&earlier.scopes, &later.scopes);
        revision.compare_meanings(&old.autoloaded, &new.autoloaded);
        revision.compare_meanings(&old.modelled, &new.modelled);
        let mut modules = earlier.modules.iter().zip(&later.modules);
        revision.is_empty = revision.edited.is_empty()
            && revision.names.is_empty()
            && earlier.entries == later.entries
            && modules.all(|(old, new)| {
                (&old.predicates, &old.imports) == (&new.predicates, &new.imports)
            });
        Some(revision)
    }

    pub fn successor(&self, id: PredId) -> Option<PredId> {
        self.successors[id]
    }

    pub fn module(&self, id: ModuleId) -> Option<ModuleId> {
        self.modules[id]
    }

    /// Whether some predicate or module has another id now.
    pub fn renumbers(&self) -> bool {
        (self.successors.iter_enumerated()).any(|(id, next)| next.is_some_and(|next| next != id))
            || self
                .modules
                .iter_enumerated()
                .any(|(id, next)| *next != Some(id))
    }

    /// Whether `later` lists the later ids of the `earlier` modules.
    pub fn maps_modules(&self, earlier: &[ModuleId], later: &[ModuleId]) -> bool {
        (earlier.iter().map(|&id| self.module(id))).eq(later.iter().copied().map(Some))
    }

    /// Whether `later` lists the successors of `earlier`.
    pub fn maps(&self, earlier: &[PredId], later: &[PredId]) -> bool {
        (earlier.iter().map(|&id| self.successor(id))).eq(later.iter().copied().map(Some))
    }

    fn compare_meanings(&mut self, old: &FxHashMap<Key, PredId>, new: &FxHashMap<Key, PredId>) {
        let mut kept = 0;
        for (key, &id) in old {
            match new.get(key) {
                Some(&next) if self.successors[id] == Some(next) => kept += 1,
                _ => drop(self.names.insert(key.0)),
            }
        }
        if kept < new.len() {
            let added = new.keys().filter(|key| !old.contains_key(key));
            self.names.extend(added.map(|key| key.0));
        }
    }

    /// Adds the names that a module which comes or goes, or an import, gives another meaning.
    fn compare_modules(&mut self, earlier: &Program, later: &Program) {
        let kept = FxHashSet::from_iter(self.modules.iter().flatten().copied());
        let added = later.modules.indices().filter(|id| !kept.contains(id));
        let gone = earlier
            .modules
            .indices()
            .filter(|&id| self.modules[id].is_none());
        for module in added
            .map(|id| later.module(id))
            .chain(gone.map(|id| earlier.module(id)))
        {
            self.names
                .extend(module.visible.keys().map(|key| key.0).chain([module.name]));
        }
        for (id, old) in earlier.modules.iter_enumerated() {
            let Some(new) = self.module(id).map(|id| later.module(id)) else {
                continue;
            };
            self.compare_meanings(&old.visible, &new.visible);
            // Of several modules with one name, a qualifier means the one that is imported.
            if !self.maps_modules(&old.imports, &new.imports) {
                let imported = old.imports.iter().map(|&id| earlier.module(id).name);
                let imported = imported.chain(new.imports.iter().map(|&id| later.module(id).name));
                self.names.extend(imported.filter(|name| {
                    later
                        .scopes
                        .named
                        .get(name)
                        .is_some_and(|all| all.len() > 1)
                }));
            }
        }
    }

    fn keeps_scopes(&self, earlier: &Program, later: &Program) -> bool {
        // Only for such a name does it matter to the analysis what may be defined out of sight.
        let borrowed = OnceLock::new();
        let hides_the_same = |old: &Module, new: &Module| {
            let (old, new) = (|| unseen(earlier, old), || unseen(later, new));
            let keys =
                || builtins::borrowed(later.dialect).map(|(name, arity)| (name.into(), arity));
            let is_same =
                |&key: &Key| old().any(|it| it.contains(key)) == new().any(|it| it.contains(key));
            old().eq(new()) || (borrowed.get_or_init(|| Vec::from_iter(keys())).iter()).all(is_same)
        };
        let is_same = |old: Option<ModuleId>, new: Option<ModuleId>| {
            self.maps_modules(old.as_slice(), new.as_slice())
        };
        let mut pairs = earlier
            .modules
            .indices()
            .filter_map(|id| Some((id, self.module(id)?)));
        earlier.dialect == later.dialect
            && is_same(earlier.scopes.system, later.scopes.system)
            && pairs.all(|(old_id, new_id)| {
                let (old, new) = (earlier.module(old_id), later.module(new_id));
                let (before, now) = (earlier.scope(old_id), later.scope(new_id));
                (old.origin, old.is_installed) == (new.origin, new.is_installed)
                    && is_same(before.parent, now.parent)
                    && is_same(before.user, now.user)
                    && self.maps_modules(&before.programs, &now.programs)
                    && hides_the_same(old, new)
            })
    }

    fn pair_predicates(
        &self,
        earlier: &Program,
        later: &Program,
    ) -> IndexVec<PredId, Option<PredId>> {
        let [old, new] =
            [earlier, later].map(|it| it.predicates.indices().map(move |id| it.predicate_key(id)));
        let mut successors = paired(old, new);
        for (old, successor) in earlier.predicates.iter().zip(&mut successors) {
            successor.take_if(|id| {
                let new = later.predicate(*id);
                self.module(old.module) != Some(new.module) || !are_called_alike(old, new)
            });
        }
        successors
    }

    fn have_same_clauses(&self, old: &Procedure, new: &Procedure) -> bool {
        let outline = |it: &Procedure| (it.dynamic, it.open, it.tabled, it.clauses.len());
        let parts = |it: &Clause| (it.head, it.neck, it.body, it.optional, it.synthetic);
        outline(old) == outline(new)
            && old.clauses.iter().zip(&new.clauses).all(|(old, new)| {
                parts(old) == parts(new)
                    && self.module(old.module) == Some(new.module)
                    && (Arc::ptr_eq(&old.tree, &new.tree) || old.tree.is_like(&new.tree))
            })
    }
}

fn unseen<'p>(program: &'p Program, module: &'p Module) -> impl Iterator<Item = &'p UnseenNames> {
    module.unseen.iter().map(|&id| &program.unseen[id].names)
}

fn are_called_alike(old: &Procedure, new: &Procedure) -> bool {
    let flags = |own: &Procedure| {
        [
            own.hidden,
            own.meta_is_optional,
            own.transparent,
            own.redefines_builtin,
        ]
    };
    (old.origin, old.export, &old.meta, flags(old))
        == (new.origin, new.export, &new.meta, flags(new))
}
