//! The libraries that come with the system, which are known from the catalogue without a source.

use petgraph::graph::DiGraph;
use petgraph::visit::Reversed;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{self, Export, Library, Traits};
use crate::link::linker::{Instance, Linker};
use crate::link::reachability::reachable;
use crate::program::form::written_calls;
use crate::program::scopes::Scope;
use crate::program::terms::{functors, goals};
use crate::program::{Key, ModuleId, Origin, Place, UnseenCause, UnseenNames};

/// A library of the catalogue that an instance loads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BundledImport {
    pub instance: usize,
    pub library: Library,
    pub has_source: bool,
}

fn key_of(export: Export) -> Key {
    (export.name.into(), export.arity)
}

impl Linker {
    /// The module to import `library` from: its model with whatever that lacks, or a new one.
    pub(crate) fn bundled_module(
        &mut self,
        library: Library,
        model: Option<ModuleId>,
        place: Place,
    ) -> ModuleId {
        if let Some(&module) = self.bundled_modules.get(library.name) {
            return module;
        }
        let module = model.unwrap_or_else(|| {
            let module = self.add_module(library.module.into(), Origin::Model, Scope::default());
            self.add_unseen(module, place, UnseenCause::OtherModule, UnseenNames::Any);
            module
        });
        self.bundled_modules.insert(library.name, module);
        self.bundled.push((module, library, place));
        module
    }

    /// Gives those modules a stand-in for each export that they do not define.
    pub(crate) fn add_bundled_exports(&mut self) {
        for (module, library, place) in std::mem::take(&mut self.bundled) {
            let listed: FxHashSet<_> = self
                .interface(module)
                .exports
                .iter()
                .map(|it| it.0)
                .collect();
            for export in library
                .exports()
                .filter(|&it| !listed.contains(&key_of(it)))
            {
                let key = key_of(export);
                if !self.module(module).visible.contains_key(&key) {
                    let id = self.shadow(module, key, place);
                    self.predicate(id).origin = Origin::Model;
                    self.predicate(id).export = Some(export);
                    self.interface(module).exports.push((key, place));
                }
            }
        }
    }

    /// Takes the catalogue's word for each predicate of the system's own library whose source calls
    /// unknown goals or acts from a distance. So reading that library costs the project no fact.
    pub(crate) fn prefer_catalogue(&mut self) {
        let program = &self.program;
        let mut exports = Vec::new();
        for instance in self
            .instances
            .iter()
            .filter(|it| it.origin == Origin::Library && it.is_in_index)
        {
            let module = program.module(instance.module);
            let before = exports.len();
            for (key, _) in &self.interfaces[instance.module].exports {
                let is_own = |it: &Export| {
                    builtins::library(program.dialect, it.library)
                        .is_some_and(|it| module.name == it.module)
                };
                let export = builtins::exporters(program.dialect, &key.0, key.1).find(is_own);
                let id = module
                    .visible
                    .get(key)
                    .filter(|&&id| program.predicate(id).origin == Origin::Library);
                exports.extend(id.copied().zip(export));
            }
            if exports.len() > before || builtins::library(program.dialect, &module.name).is_some()
            {
                self.idle_files.extend(&instance.files);
            }
        }
        if exports.is_empty() {
            return;
        }
        let (mut graph, mut impure) = (DiGraph::<(), (), usize>::default(), Vec::new());
        for _ in &program.predicates {
            graph.add_node(());
        }
        for (id, predicate) in program.predicates.iter_enumerated() {
            let clauses = predicate
                .clauses
                .iter()
                .filter(|_| predicate.origin == Origin::Library);
            for call in clauses.flat_map(|clause| written_calls(program, clause)) {
                let is_qualified_late = call.term.is(":", 2);
                let is_distant = |key: Key| {
                    builtins::signature(program.dialect, &key.0, key.1)
                        .is_some_and(|it| it.uses_store())
                        || builtins::has(
                            &key.0,
                            key.1,
                            Traits::CHANGES_IN_PLACE | Traits::DELAYS | Traits::KEEPS,
                        )
                        || matches!(key.0.as_str(), "apply" | "shift")
                };
                if call.term.is_var() || is_qualified_late || call.keys().any(is_distant) {
                    impure.push(id.index());
                }
                for callee in call.callees(program) {
                    graph.add_edge(id.index().into(), callee.index().into(), ());
                }
            }
        }
        let impure = reachable(Reversed(&graph), impure);
        for (id, export) in exports {
            let has_signature =
                builtins::signature(self.program.dialect, export.name, export.arity).is_some();
            let predicate = self.predicate(id);
            // The project may add to an open or dynamic predicate.
            if !predicate.open
                && !predicate.dynamic
                && (has_signature || impure.contains(&id.index()))
            {
                predicate.export = Some(export);
            }
        }
    }

    /// Makes hooks of the predicates that a library calls by name in a module that uses it.
    pub(crate) fn allow_for_callbacks(&mut self) {
        let program = &self.program;
        let mut used: Vec<_> = self
            .bundled_imports
            .iter()
            .map(|it| (it.instance, it.library))
            .collect();
        let mut autoloaded = FxHashMap::default();
        for (index, instance) in self
            .instances
            .iter()
            .enumerate()
            .filter(|it| it.1.origin == Origin::Project)
        {
            let mentions = &self.mentions[instance.unit];
            let is_foreign = |key: &Key| {
                let found = program.resolve(instance.module, key.0, key.1);
                found.is_none_or(|id| program.predicate(id).origin != Origin::Project)
            };
            for key in mentions.goals().chain(mentions.data()).filter(is_foreign) {
                let library = *autoloaded.entry(key).or_insert_with(|| {
                    let export = builtins::autoloaded(program.dialect, &key.0, key.1)?;
                    builtins::library(program.dialect, export.library)
                        .filter(|it| it.callbacks().next().is_some())
                });
                used.extend(library.map(|library| (index, library)));
            }
        }
        used.sort_unstable_by_key(|it| (it.0, it.1.name));
        used.dedup_by_key(|it| (it.0, it.1.name));
        for (instance, library) in used {
            let module = self.instances[instance].module;
            // `main/1` has an entry of its own, with the command line.
            for (name, arity) in library.callbacks().filter(|&it| it != ("main", 1)) {
                self.hooks
                    .extend(self.program.resolve(module, name.into(), arity));
            }
        }
    }

    /// A library that expands terms reads its own directives, and terms with its own operators. It
    /// may call what those name, and define predicates after them.
    pub(crate) fn allow_for_bundled_expansions(&mut self) {
        for BundledImport {
            instance,
            library,
            has_source,
        } in self.bundled_imports.clone()
        {
            let Instance {
                module,
                origin,
                ref terms,
                ..
            } = self.instances[instance];
            if has_source || origin != Origin::Project || !library.expands_terms() {
                continue;
            }
            let is_operator = |name: &str| library.operators().any(|it| it.2 == name);
            let is_exported = |key: Key| {
                builtins::exporters(self.program.dialect, &key.0, key.1)
                    .any(|it| it.library == library.name)
            };
            let (mut names, mut first, mut unknown) = (Vec::new(), None, Vec::new());
            for term in &self.terms[terms.clone()] {
                let read = term.term(&self.program);
                let is_its = if read.is(":-", 1) {
                    let keys = goals(read.arg(0))
                        .into_iter()
                        .filter_map(|goal| goal.term.functor());
                    let before = unknown.len();
                    unknown.extend(keys.clone().filter(|&key| !self.is_known(module, key)));
                    unknown.len() > before || { keys }.any(is_exported)
                } else {
                    let head = if read.is(":-", 2) { read.arg(0) } else { read };
                    head.functor()
                        .is_some_and(|key| matches!(key.1, 1 | 2) && is_operator(&key.0))
                };
                if is_its {
                    names.extend(functors(read));
                    first.get_or_insert(term.clause(&self.program).place);
                }
            }
            let Some(place) = first else { continue };
            let stems = names
                .iter()
                .map(|key| key.0)
                .filter(|name| name.starts_with(char::is_alphabetic));
            let stems: std::collections::BTreeSet<_> =
                stems.filter(|name| name.len() > 1).collect();
            self.add_unseen(
                module,
                place,
                UnseenCause::Expansion,
                UnseenNames::BuiltFrom(stems.into_iter().collect()),
            );
            self.mentioned.push((module, place, names));
        }
    }
}
