//! Which predicate a goal means.

use std::sync::OnceLock;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::builtins::Export;
use crate::program::{Key, ModuleId, Origin, PredId, Program};
use crate::syntax::Atom;

/// Where a module looks for what it neither defines nor imports.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Scope {
    /// The module around a block of tests, or else `user`.
    pub parent: Option<ModuleId>,
    /// What `user` means here.
    pub user: Option<ModuleId>,
    /// For a `user`, the programs that it stands for: itself, or all that load the modules below it.
    pub programs: Vec<ModuleId>,
}

#[derive(Debug, Default)]
pub(crate) struct Scopes {
    pub(crate) of: IndexVec<ModuleId, Scope>,
    /// Without the `user` modules.
    pub(crate) named: FxHashMap<Atom, SmallVec<[ModuleId; 1]>>,
    pub(crate) system: Option<ModuleId>,
    pub(crate) autoloaded: FxHashMap<Key, PredId>,
    /// What autoloading finds for a model.
    pub(crate) modelled: FxHashMap<Key, PredId>,
    anywhere: OnceLock<FxHashMap<Key, Vec<PredId>>>,
}

impl Program {
    pub(crate) fn scope(&self, module: ModuleId) -> &Scope {
        &self.scopes.of[module]
    }

    /// `module`, then those that it inherits from.
    pub(super) fn lineage(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&module| self.scope(module).parent)
    }

    /// The programs that `module` is a part of, each as its `user`.
    pub(crate) fn programs_of(&self, module: ModuleId) -> &[ModuleId] {
        self.scope(module)
            .user
            .map_or(&[], |user| &self.scope(user).programs)
    }

    /// The predicate with clauses or a declaration that a goal in `module` calls: its own, an
    /// import, one of `user`, an autoloaded one, or a model. With `None`, the table of built-ins
    /// decides.
    pub fn resolve(&self, module: ModuleId, name: Atom, arity: usize) -> Option<PredId> {
        let key = (name, arity);
        let is_real = |id: &PredId| self.predicate(*id).export.is_none();
        let found = self.look_up(module, key)?;
        match self.predicate(found).export {
            None => Some(found),
            // A model may stand for it under another library's name.
            Some(export) if export.is_autoloaded => {
                self.scopes.autoloaded.get(&key).copied().filter(is_real)
            }
            Some(_) => None,
        }
    }

    /// The export of a library that a goal in `module` calls, if [`Self::resolve`] finds no clauses.
    pub fn library_export(&self, module: ModuleId, key: Key) -> Option<Export> {
        self.predicate(self.look_up(module, key)?).export
    }

    fn look_up(&self, module: ModuleId, key: Key) -> Option<PredId> {
        let within = |module| self.module(module).visible.get(&key).copied();
        let inherited = || {
            self.lineage(module)
                .skip(1)
                .chain(self.scopes.system)
                .find_map(within)
        };
        let autoloaded = || self.scopes.autoloaded.get(&key).copied();
        within(module).or_else(|| match self.module(module).origin {
            Origin::Project => inherited().or_else(autoloaded),
            Origin::Library => autoloaded().or_else(inherited),
            Origin::Model => self.scopes.modelled.get(&key).copied(),
        })
    }

    /// The module that `name:Goal` means when it stands in `from`.
    pub fn module_named(&self, from: ModuleId, name: Atom) -> Option<ModuleId> {
        let own = self.module(from);
        if own.name == name {
            return Some(from);
        }
        if name == "user" {
            return self.scope(from).user;
        }
        let is_model = |module| self.module(module).origin == Origin::Model;
        let shares_program = |module| {
            let programs = self.programs_of(module);
            self.programs_of(from)
                .iter()
                .any(|program| programs.contains(program))
        };
        match &self.scopes.named.get(&name)?[..] {
            [only] => Some(*only),
            several => several.iter().copied().min_by_key(|&module| {
                let is_other_kind = is_model(module) != is_model(from);
                (
                    !own.imports.contains(&module),
                    !shares_program(module),
                    is_other_kind,
                )
            }),
        }
    }

    /// The predicates that `M:Goal` may call when it stands in `from` and `M` is not known.
    pub fn definitions(&self, from: ModuleId, name: Atom, arity: usize) -> Vec<PredId> {
        let key = (name, arity);
        let anywhere = self.scopes.anywhere.get_or_init(|| self.index());
        let programs = self.programs_of(from);
        let is_in_reach = |&id: &PredId| {
            let module = self.predicate(id).module;
            self.scope(module).programs != [module]
                || programs.contains(&module)
                || self.module(from).origin == Origin::Model
        };
        let defined = anywhere
            .get(&key)
            .into_iter()
            .flatten()
            .copied()
            .filter(is_in_reach);
        let mut found: Vec<_> = defined.chain(self.resolve(from, name, arity)).collect();
        found.extend(self.scopes.autoloaded.get(&key));
        found.sort_unstable();
        found.dedup();
        found
    }

    fn index(&self) -> FxHashMap<Key, Vec<PredId>> {
        let mut index = FxHashMap::<_, Vec<_>>::default();
        for module in self
            .modules
            .iter()
            .filter(|module| module.origin != Origin::Model)
        {
            for (&key, &id) in module.visible.iter().filter(|it| {
                self.predicate(*it.1).origin != Origin::Model
                    || self.predicate(*it.1).export.is_none()
            }) {
                let found = index.entry(key).or_default();
                if found.last() != Some(&id) {
                    found.push(id);
                }
            }
        }
        index
    }

    /// What an unknown goal in `module` may call without naming a module: its own predicates, its
    /// imports and those of `user`. Sorted, and without models and hidden predicates.
    pub fn visible_from(&self, module: ModuleId) -> Vec<PredId> {
        if self.module(module).origin == Origin::Model {
            return Vec::new();
        }
        // A library gets the project's goals from its callers, whose own modules are opened too.
        let is_library = self.module(module).origin == Origin::Library;
        let modules = (self
            .lineage(module)
            .chain(self.programs_of(module).iter().copied()))
        .filter(|&own| !is_library || own == module);
        let mut found: Vec<_> = (modules.flat_map(|module| self.module(module).visible.values()))
            .copied()
            .filter(|&id| !self.predicate(id).hidden && self.predicate(id).origin != Origin::Model)
            .collect();
        found.sort_unstable();
        found.dedup();
        found
    }
}
