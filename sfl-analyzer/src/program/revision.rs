//! How a program differs from an earlier one, in all that the analysis reads. Places do not count.

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::builtins;
use crate::program::{Clause, Key, Module, PredId, Procedure, Program, UnseenNames};
use crate::syntax::Atom;

/// Both programs have the same modules. Ids are those of the earlier one, unless it says otherwise.
#[derive(Debug)]
pub(crate) struct Revision {
    /// The later id of each predicate that is still called in the same way. They keep their order.
    successors: IndexVec<PredId, Option<PredId>>,
    /// The predicates with a successor that has other clauses.
    pub edited: FxHashSet<PredId>,
    /// The predicates of the later program that succeed none.
    pub added: Vec<PredId>,
    /// The names that mean something else in some module.
    pub names: FxHashSet<Atom>,
    /// Nothing but places and comments has changed.
    pub is_empty: bool,
}

impl Revision {
    /// `None` if the modules differ, or what they inherit.
    pub fn between(earlier: &Program, later: &Program) -> Option<Self> {
        have_same_modules(earlier, later).then_some(())?;
        let mut revision = Self {
            successors: successors(earlier, later),
            edited: FxHashSet::default(),
            added: Vec::new(),
            names: FxHashSet::default(),
            is_empty: false,
        };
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
            successor.is_some_and(|it| !have_same_clauses(earlier.predicate(id), it))
        };
        revision.edited = ids.filter(is_edited).collect();

        let (old, new) = (&earlier.scopes, &later.scopes);
        let modules = || earlier.modules.iter().zip(&later.modules);
        let tables = (modules().map(|(old, new)| (&old.visible, &new.visible))).chain([
            (&old.autoloaded, &new.autoloaded),
            (&old.modelled, &new.modelled),
        ]);
        for (old, new) in tables {
            revision.compare_meanings(old, new);
        }
        revision.is_empty = revision.edited.is_empty()
            && revision.names.is_empty()
            && earlier.entries == later.entries
            && modules().all(|(old, new)| old.predicates == new.predicates);
        Some(revision)
    }

    pub fn successor(&self, id: PredId) -> Option<PredId> {
        self.successors[id]
    }

    /// Whether some predicate has another id now.
    pub fn renumbers(&self) -> bool {
        (self.successors.iter_enumerated()).any(|(id, next)| next.is_some_and(|next| next != id))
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
}

fn have_same_modules(earlier: &Program, later: &Program) -> bool {
    // Only for such a name does it matter to the analysis what may be defined out of sight.
    let borrowed = OnceLock::new();
    let hides_the_same = |old: &Module, new: &Module| {
        let (old, new) = (|| unseen(earlier, old), || unseen(later, new));
        let keys = || builtins::borrowed(later.dialect).map(|(name, arity)| (name.into(), arity));
        let is_same =
            |&key: &Key| old().any(|it| it.contains(key)) == new().any(|it| it.contains(key));
        old().eq(new()) || (borrowed.get_or_init(|| Vec::from_iter(keys())).iter()).all(is_same)
    };
    let (old, new) = (&earlier.scopes, &later.scopes);
    earlier.dialect == later.dialect
        && (&old.of, &old.named, old.system) == (&new.of, &new.named, new.system)
        && earlier
            .modules
            .iter()
            .zip(&later.modules)
            .all(|(old, new)| {
                (old.name, old.origin, old.is_installed) == (new.name, new.origin, new.is_installed)
                    && old.imports == new.imports
                    && hides_the_same(old, new)
            })
}

fn unseen<'p>(program: &'p Program, module: &'p Module) -> impl Iterator<Item = &'p UnseenNames> {
    module.unseen.iter().map(|&id| &program.unseen[id].names)
}

fn successors(earlier: &Program, later: &Program) -> IndexVec<PredId, Option<PredId>> {
    let keys = |program: &Program| {
        Vec::from_iter(program.predicates.iter().map(|own| (own.module, own.key())))
    };
    let mut successors = index_vec![None; earlier.predicates.len()];
    for part in capture_diff_slices(Algorithm::Myers, &keys(earlier), &keys(later)) {
        if let DiffOp::Equal { .. } = part {
            for (old, new) in part.old_range().zip(part.new_range()) {
                let (old, new) = (PredId::new(old), PredId::new(new));
                successors[old] =
                    are_called_alike(earlier.predicate(old), later.predicate(new)).then_some(new);
            }
        }
    }
    successors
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

fn have_same_clauses(old: &Procedure, new: &Procedure) -> bool {
    let outline = |own: &Procedure| (own.dynamic, own.open, own.tabled, own.clauses.len());
    let parts = |own: &Clause| {
        (
            own.module,
            own.head,
            own.neck,
            own.body,
            own.optional,
            own.synthetic,
        )
    };
    outline(old) == outline(new)
        && old.clauses.iter().zip(&new.clauses).all(|(old, new)| {
            parts(old) == parts(new)
                && (Arc::ptr_eq(&old.tree, &new.tree) || old.tree.is_like(&new.tree))
        })
}
