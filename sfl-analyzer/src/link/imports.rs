//! What each module sees of the others.

use index_vec::IndexVec;
use rustc_hash::FxHashSet;

use crate::link::linker::{Import, Linker, is_built_in};
use crate::link::unseen_names::add_new;
use crate::lower::items::Selection;
use crate::program::{Key, ModuleId, Origin, PredId, SourceImport};

/// What the rounds of importing have done so far, so that none does it twice.
#[derive(Default)]
struct ImportLog {
    /// Imports that a run may lack.
    doubtful: FxHashSet<(ModuleId, Key)>,
    /// The choices among such imports: the hidden predicate, and one that it calls.
    choices: FxHashSet<(PredId, PredId)>,
    reexported: FxHashSet<(ModuleId, Key)>,
}

/// A predicate that autoloading finds.
#[derive(Clone, Copy)]
pub(crate) struct Autoload {
    /// A model calls it. Models rely on models alone.
    pub for_model: bool,
    pub key: Key,
    pub from: ModuleId,
}

impl Linker {
    /// Resolves all imports, to a fixpoint because modules may re-export each other.
    pub(crate) fn import_all(&mut self, autoloadable: &[Autoload]) {
        for module in self.module_ids() {
            if self.interface(module).exports_all {
                let own = self.program.module(module).predicates.iter();
                let own = own.map(|&id| self.program.predicate(id));
                let exports: Vec<_> = own.map(|own| (own.key(), own.place)).collect();
                self.interface(module).exports.extend(exports);
            }
        }
        for (module, interface) in self.interfaces.iter_enumerated() {
            for (key, _) in &interface.exports {
                if let Some(&id) = self.program.modules[module].visible.get(key) {
                    self.program.predicates[id].is_exported = true;
                }
            }
        }
        let mut log = ImportLog::default();
        self.propagate(self.module_ids().collect(), &mut log);
        let found: FxHashSet<_> = autoloadable.iter().map(|it| it.key).collect();
        let changed = self
            .module_ids()
            .filter(|&module| self.supply_missing(module, &found));
        let changed = changed.collect();
        self.pass_on(changed, &mut log);

        for &Autoload {
            for_model,
            key,
            from,
        } in autoloadable
        {
            let id = self.module(from).visible.get(&key).copied();
            let scopes = &mut self.program.scopes;
            let table = if for_model {
                &mut scopes.modelled
            } else {
                &mut scopes.autoloaded
            };
            table.extend(id.map(|id| (key, id)));
        }
    }

    /// Keeps the imports that may be found unused.
    pub(crate) fn list_imports(&mut self) {
        for (module, interface) in self.interfaces.iter_enumerated() {
            for import in &interface.imports {
                let is_own = self.origin(import.place) == Origin::Project;
                let Some(from) = import
                    .from
                    .filter(|_| is_own && !import.reexport && !import.conditional)
                else {
                    continue;
                };
                let listed = match &import.selection {
                    Selection::Only(names) => {
                        Some(names.iter().map(|&(key, name)| (name, key.1)).collect())
                    }
                    Selection::Except(changes) if changes.iter().all(|it| it.1.is_none()) => None,
                    Selection::Except(_) => continue,
                };
                self.program.imports.push(SourceImport {
                    module,
                    from,
                    place: import.place,
                    listed,
                });
            }
        }
    }

    /// Passes on the exports that expansions may define.
    pub(crate) fn supply_expanded_exports(&mut self, modules: Vec<ModuleId>) {
        for &module in &modules {
            self.supply_exports(module);
        }
        self.pass_on(modules, &mut ImportLog::default());
    }

    fn pass_on(&mut self, changed: Vec<ModuleId>, log: &mut ImportLog) {
        if !changed.is_empty() {
            let importers = self.importers();
            let affected = changed.iter().flat_map(|module| &importers[*module]);
            self.propagate(affected.copied().collect(), log);
        }
    }

    fn importers(&self) -> IndexVec<ModuleId, Vec<ModuleId>> {
        let mut importers = index_vec::index_vec![Vec::new(); self.interfaces.len()];
        for module in self.module_ids() {
            for import in &self.program.module(module).imports {
                importers[*import].push(module);
            }
        }
        importers
    }

    /// Imports into `modules`, and again wherever that changes what a module exports.
    fn propagate(&mut self, modules: Vec<ModuleId>, log: &mut ImportLog) {
        let importers = self.importers();
        let mut waiting = FxHashSet::default();
        let modules = modules
            .into_iter()
            .rev()
            .filter(|&module| waiting.insert(module));
        let mut pending: std::collections::VecDeque<_> = modules.collect();
        while let Some(module) = pending.pop_front() {
            waiting.remove(&module);
            let before = self.offer(module);
            for index in 0..self.interface(module).imports.len() {
                self.import(module, index, log);
            }
            if self.offer(module) != before {
                let affected = importers[module].iter();
                pending.extend(affected.filter(|&&module| waiting.insert(module)));
            }
        }
    }

    /// What others can take from `module`.
    fn offer(&self, module: ModuleId) -> (Vec<Option<PredId>>, usize) {
        let interface = &self.interfaces[module];
        let visible = &self.program.module(module).visible;
        let exports = interface
            .exports
            .iter()
            .map(|(key, _)| visible.get(key).copied());
        (exports.collect(), interface.exports_unseen.len())
    }

    /// The predicates that an import names, each with the name that it gets.
    pub(super) fn selected(&self, import: &Import) -> Vec<(Key, Key)> {
        match (&import.selection, import.from) {
            (Selection::Only(named), _) => named
                .iter()
                .map(|&(key, name)| (key, (name, key.1)))
                .collect(),
            (Selection::Except(_), None) => Vec::new(),
            (Selection::Except(listed), Some(from)) => {
                let named = |&(key, _): &(Key, _)| match listed.iter().find(|it| it.0 == key) {
                    Some(&(_, name)) => Some((key, (name?, key.1))),
                    None => Some((key, key)),
                };
                self.interfaces[from]
                    .exports
                    .iter()
                    .filter_map(named)
                    .collect()
            }
        }
    }

    fn import(&mut self, module: ModuleId, index: usize, log: &mut ImportLog) {
        let import = &self.interfaces[module].imports[index];
        let Import {
            from,
            reexport,
            conditional,
            place,
            ..
        } = *import;
        let selected = self.selected(import);
        if matches!(import.selection, Selection::Except(_)) {
            let unseen = match from {
                Some(from) => self.interface(from).exports_unseen.clone(),
                None => {
                    let own = self.program.module(module).unseen.iter().copied();
                    own.filter(|&id| self.program.unseen[id].place == place)
                        .collect()
                }
            };
            self.share_unseen(module, &unseen);
            if reexport {
                add_new(&mut self.interface(module).exports_unseen, &unseen);
            }
        }
        for (key, alias) in selected {
            if reexport && log.reexported.insert((module, alias)) {
                self.interface(module).exports.push((alias, place));
            }
            let Some(&id) = from.and_then(|from| self.program.module(from).visible.get(&key))
            else {
                continue;
            };
            let known = *self.module(module).visible.entry(alias).or_insert(id);
            if known == id {
                // The system's release may be one that lacks this export.
                if conditional || self.predicate(id).export.is_some() {
                    log.doubtful.insert((module, alias));
                }
                continue;
            }
            if self.predicate(known).export.is_some() && self.predicate(id).origin == Origin::Model
            {
                // Two libraries pass on the same predicate, and a model of it says more.
                if self.predicate(id).export.is_none() {
                    self.module(module).visible.insert(alias, id);
                }
                continue;
            }
            let is_own = self.predicate(known).module == module && !self.predicate(known).hidden;
            let may_lack = self
                .predicate(known)
                .clauses
                .iter()
                .all(|clause| clause.optional)
                && !self.predicate(known).clauses.is_empty();
            let choice = match is_own {
                true if may_lack => known,
                false if conditional || log.doubtful.contains(&(module, alias)) => {
                    if self.predicate(known).module == module {
                        known
                    } else {
                        let choice = self.shadow(module, alias, place);
                        log.choices.insert((choice, known));
                        self.forward(choice, known);
                        choice
                    }
                }
                _ => continue,
            };
            // In a cycle of imports, a choice may come back to its own module.
            if choice != id && log.choices.insert((choice, id)) {
                self.forward(choice, id);
            }
        }
    }

    /// Gives a meaning to what `module` names and no source defines. Says whether there was any.
    fn supply_missing(&mut self, module: ModuleId, autoloadable: &FxHashSet<Key>) -> bool {
        let before = self.program.predicates.len();
        for index in 0..self.interface(module).imports.len() {
            let import = &self.interfaces[module].imports[index];
            let place = import.place;
            let is_hidden = import.from.is_none_or(|from| {
                let from = self.program.module(from);
                from.origin == Origin::Model
                    || !from.unseen.is_empty() && matches!(import.selection, Selection::Only(_))
            });
            for (key, alias) in self.selected(import) {
                if self.module(module).visible.contains_key(&alias) {
                    continue;
                }
                let is_known = is_built_in(&self.program, key) || autoloadable.contains(&key);
                if is_known && alias != key {
                    let id = self.shadow(module, alias, place);
                    // The importer may have a predicate of its own with the old name.
                    let system = self.named(module, "system".into());
                    self.forward_to_name(id, system, key.0);
                } else if !is_known && is_hidden {
                    self.add_opaque(module, alias, place);
                }
            }
        }
        self.supply_exports(module);
        self.program.predicates.len() > before
    }

    fn supply_exports(&mut self, module: ModuleId) {
        for (key, place) in self.interface(module).exports.clone() {
            let own = self.program.module(module);
            if !own.visible.contains_key(&key)
                && own
                    .unseen
                    .iter()
                    .any(|&id| self.program.unseen[id].names.contains(key))
                && !is_built_in(&self.program, key)
            {
                self.add_opaque(module, key, place);
            }
        }
    }
}
