//! Units to modules, each with its own predicates. A unit is a file with those that it includes.

use std::sync::Arc;

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Finding, Premise};
use crate::link::bundled::BundledImport;
use crate::link::imports::Autoload;
use crate::link::linker::{Deferred, Import, Instance, Linker, LoadEdge};
use crate::link::separate_programs;
use crate::lower::files::LoweredFiles;
use crate::lower::items::{FileItems, Item, ItemKind};
use crate::lower::mentions::PlacedChange;
use crate::program::scopes::Scope;
use crate::program::{
    Clause, Declaration, File, FileId, Key, ModuleId, Origin, Place, PredId, SourceTerm,
    UnseenCause, UnseenNames,
};
use crate::source::texts::Source;
use crate::syntax::{Notations, Span};

pub(crate) struct Assembly<'a> {
    linker: Linker,
    /// By file: where its text is, until the loading is over.
    texts: Vec<Arc<Source>>,
    project: LoweredFiles<'a>,
    /// By unit. `None` if nothing that is loaded needs it.
    origins: Vec<Option<Origin>>,
    /// By unit: its module, if it is a module file.
    modules: Vec<Option<ModuleId>>,
    files: FxHashMap<usize, FileId>,
    /// By unit: the files that its places refer to.
    file_ids: Vec<IndexVec<FileId, FileId>>,
    /// The plain files that some file loads.
    shared: FxHashSet<usize>,
    /// Each unit with the modules that it has been loaded into.
    seen: FxHashSet<(usize, ModuleId)>,
    /// By predicate: the instance that gave its first clause.
    owners: IndexVec<PredId, Option<usize>>,
    /// The predicates that have clauses from several files.
    mixed: FxHashSet<PredId>,
    /// The module of each block of tests, by its place and the real module around it. A file that
    /// loads itself within a block must not make new ones for ever.
    blocks: FxHashMap<(Place, ModuleId), ModuleId>,
    /// The real module around each block.
    hosts: FxHashMap<ModuleId, ModuleId>,
}

impl<'a> Assembly<'a> {
    /// `extra` are needed though no file asks for them.
    pub fn new(project: LoweredFiles<'a>, extra: &[Arc<Source>]) -> Self {
        let tops = project.tops();
        let extra: Vec<_> = extra
            .iter()
            .map(|source| project.position(source))
            .collect();
        let loads = project.units.iter().flat_map(FileItems::loads);
        let mut assembly = Self {
            linker: Linker::default(),
            texts: Vec::new(),
            origins: origins(&project, &tops, &extra),
            modules: vec![None; project.units.len()],
            files: FxHashMap::default(),
            file_ids: Vec::new(),
            shared: loads.map(|(source, _)| project.position(source)).collect(),
            seen: FxHashSet::default(),
            owners: IndexVec::new(),
            mixed: FxHashSet::default(),
            blocks: FxHashMap::default(),
            hosts: FxHashMap::default(),
            project,
        };
        assembly.linker.program.dialect = assembly.project.dialect();
        assembly.linker.program.loads = assembly.project.graph();
        (0..assembly.project.units.len()).for_each(|unit| assembly.add_files(unit));
        assembly.add_modules(&tops);
        let mut next = 0;
        while next < assembly.linker.instances.len() {
            assembly.load(next);
            next += 1;
        }
        // Whether a later file adds to a predicate or replaces it depends on the system.
        for &id in &assembly.mixed {
            let clauses = &mut assembly.linker.predicate(id).clauses;
            clauses.iter_mut().for_each(|clause| clause.optional = true);
        }
        let units = assembly.project.units.iter_mut();
        assembly.linker.mentions = units
            .map(|unit| std::mem::take(&mut unit.mentions))
            .collect();
        assembly
    }

    pub fn finish(self) -> (Linker, Vec<Arc<Source>>) {
        (self.linker, self.texts)
    }

    pub fn module_of(&self, source: &Arc<Source>) -> Option<ModuleId> {
        self.modules[self.project.position(source)]
    }

    /// What autoloading finds for the units that are loaded.
    pub fn autoloadable(&self) -> Vec<Autoload> {
        let units = self.project.units.iter().zip(&self.origins);
        let units = units.filter_map(|(unit, origin)| Some((unit, (*origin)? == Origin::Model)));
        let found = units.flat_map(|(unit, is_model)| {
            let found = unit.autoloadable.iter();
            found.filter_map(move |(key, source)| {
                Some(Autoload {
                    for_model: is_model,
                    key: *key,
                    from: self.module_of(source)?,
                })
            })
        });
        found.collect()
    }

    fn add_files(&mut self, position: usize) {
        let Some(origin) = self.origins[position] else {
            return self.file_ids.push(IndexVec::new());
        };
        let unit = &mut self.project.units[position];
        let program = &mut self.linker.program;
        let add = |(source, comments, notations): &mut (Arc<Source>, Vec<Span>, Notations)| {
            *self.files.entry(source.address()).or_insert_with(|| {
                program.skipped.extend(source.text().err());
                self.texts.push(source.clone());
                program.files.push(File {
                    name: source.name.clone(),
                    text: String::new(),
                    origin: if source.is_root {
                        Origin::Project
                    } else {
                        origin
                    },
                    comments: std::mem::take(comments),
                    notations: std::mem::take(notations),
                });
                FileId::new(program.files.len() - 1)
            })
        };
        let ids: IndexVec<FileId, _> = unit.files.iter_mut().map(add).collect();
        program.loads.node_of.insert(ids[0], position);
        for (id, (source, ..)) in ids.iter().zip(&unit.files).skip(1) {
            let own = self
                .project
                .sources
                .roots
                .iter()
                .position(|it| Arc::ptr_eq(it, source));
            program
                .loads
                .node_of
                .entry(*id)
                .or_insert(own.unwrap_or(position));
        }
        program.skipped.append(&mut unit.skipped);
        for mut diagnostic in unit.diagnostics.drain(..) {
            let related = diagnostic.related.iter_mut().map(|it| &mut it.0);
            for place in related.chain([&mut diagnostic.place]) {
                place.file = ids[place.file];
            }
            if origin == Origin::Library {
                program.assumptions.push(unread(&diagnostic));
            } else {
                program.diagnostics.push(diagnostic);
            }
        }
        for mut assumption in unit
            .assumptions
            .drain(..)
            .filter(|_| origin != Origin::Model)
        {
            assumption.place.file = ids[assumption.place.file];
            program.assumptions.push(assumption);
        }
        self.file_ids.push(ids);
    }

    fn add_modules(&mut self, tops: &[usize]) {
        let users = separate_programs::users(tops, &mut self.linker);
        let mut plain = Vec::new();
        for (position, user) in users.into_iter().enumerate() {
            let unit = &self.project.units[position];
            let Some(origin) = self.origins[position] else {
                continue;
            };
            if let Some(name) = unit.module {
                let scope = Scope {
                    parent: Some(user).filter(|_| origin != Origin::Model),
                    user: Some(user),
                    programs: Vec::new(),
                };
                let module = self.linker.add_module(name, origin, scope);
                self.linker.interface(module).is_root = unit.source().is_root;
                self.modules[position] = Some(module);
                self.add_instance(position, module, false);
                let Instance {
                    is_installed,
                    place,
                    ..
                } = self.linker.instances[self.linker.instances.len() - 1];
                self.linker.module(module).is_installed = is_installed;
                // A model has none of the private predicates of its library.
                if origin == Origin::Model {
                    (self.linker).add_unseen(
                        module,
                        place,
                        UnseenCause::OtherModule,
                        UnseenNames::Any,
                    );
                }
            } else if tops.binary_search(&position).is_ok() {
                plain.push((position, user));
            }
        }
        for (position, user) in plain {
            // Tests see the private predicates of the module that they are about.
            let subject = self.project.units[position]
                .loads()
                .find(|load| load.1.is_subject());
            let host = subject.and_then(|load| self.module_of(load.0));
            self.add_instance(position, host.unwrap_or(user), false);
        }
    }

    fn add_instance(&mut self, unit: usize, module: ModuleId, conditional: bool) {
        if !self.seen.insert((unit, module)) {
            return;
        }
        let source = self.project.units[unit].source();
        let origin = self.origins[unit].unwrap_or(Origin::Library);
        self.linker.instances.push(Instance {
            unit,
            module,
            origin,
            is_root: self.project.units[unit]
                .files
                .iter()
                .any(|file| file.0.is_root),
            is_installed: origin == Origin::Library
                || self.project.sources.libraries.install(source),
            conditional,
            place: Place {
                file: self.file_ids[unit][0],
                span: Span::default(),
            },
            is_rewritten: false,
            is_in_index: self.project.sources.libraries.install(source),
            is_named: source.is_named,
            is_module_file: self.modules[unit].is_some(),
            files: self.file_ids[unit].raw.clone(),
            terms: 0..0,
            loads: Vec::new(),
        });
    }

    fn load(&mut self, instance: usize) {
        let Instance {
            unit,
            module,
            conditional,
            ..
        } = self.linker.instances[instance];
        let items = &mut self.project.units[unit].items;
        let items = if self.modules[unit].is_none() && self.shared.contains(&unit) {
            items.clone()
        } else {
            std::mem::take(items)
        };
        let first = self.linker.terms.len();
        let mut modules = vec![module];
        let changes = self.project.units[unit].mentions.changes.clone();
        let mut changes = changes.into_iter().peekable();
        for (at, mut item) in items.into_iter().enumerate() {
            while let Some(change) = changes.next_if(|change| change.before <= at) {
                self.change(instance, *modules.last().unwrap_or(&module), change);
            }
            item.place.file = self.file_ids[unit][item.place.file];
            item.conditional |= conditional;
            let current = *modules.last().unwrap_or(&module);
            match item.kind {
                ItemKind::BeginTests(name) => {
                    let scope = Scope {
                        parent: Some(current),
                        user: self.linker.program.scope(current).user,
                        programs: Vec::new(),
                    };
                    let origin = self.linker.module(current).origin;
                    let host = *self.hosts.get(&current).unwrap_or(&current);
                    let block = self.blocks.entry((item.place, host));
                    let block =
                        *block.or_insert_with(|| self.linker.add_module(name, origin, scope));
                    self.hosts.insert(block, host);
                    modules.push(block);
                }
                ItemKind::EndTests => drop(modules.pop()),
                _ => self.item(instance, current, item),
            }
        }
        changes.for_each(|change| self.change(instance, module, change));
        self.linker.instances[instance].terms = first..self.linker.terms.len();
    }

    fn change(&mut self, instance: usize, current: ModuleId, placed: PlacedChange) {
        let linker = &mut self.linker;
        let Instance {
            unit, conditional, ..
        } = linker.instances[instance];
        let module = placed
            .module
            .map_or(current, |name| linker.named(current, name));
        let place = Place {
            file: self.file_ids[unit][placed.place.file],
            ..placed.place
        };
        linker.add_change(
            instance,
            module,
            place,
            conditional || placed.conditional,
            placed.change,
        );
    }

    fn item(&mut self, instance: usize, current: ModuleId, item: Item) {
        let Item {
            place, conditional, ..
        } = item;
        let linker = &mut self.linker;
        let module = item
            .module
            .map_or(current, |name| linker.named(current, name));
        let placed = |clause: Clause, module| Clause {
            place,
            module,
            optional: clause.optional || conditional,
            ..clause
        };
        let mut defer = |deferred| linker.deferred.push((module, place, deferred));
        match item.kind {
            ItemKind::Asserted(key) => defer(Deferred::Asserted(key)),
            ItemKind::Tested(keys) => defer(Deferred::Tested(keys)),
            ItemKind::Mentioned(keys) => defer(Deferred::Mentioned(keys)),
            ItemKind::Declare(key, property) => {
                let defines = property.defines();
                defer(Deferred::Property(key, property, conditional));
                if defines {
                    linker.define(module, key, place);
                }
            }
            ItemKind::Clause {
                key,
                clause,
                context,
                original,
            } => {
                let context = context.map_or(current, |name| linker.named(current, name));
                let predicate = self.add_clause(instance, module, key, placed(clause, context));
                let clauses = &self.linker.predicate(predicate).clauses;
                let clause =
                    (clauses.len() - 1 - clauses.partition_point(|it| it.synthetic)) as u32;
                self.linker.terms.push(SourceTerm {
                    predicate,
                    clause,
                    original,
                });
            }
            ItemKind::Generated(clause) => {
                self.add_clause(instance, module, clause.key(), placed(clause, module));
            }
            ItemKind::Goal { clause, original } => {
                let predicate = linker.add_goal(module, placed(clause, module));
                linker.directives.push(predicate);
                linker.terms.push(SourceTerm {
                    predicate,
                    clause: 0,
                    original,
                });
            }
            ItemKind::Condition(clause) => {
                let clause = Clause {
                    optional: true,
                    synthetic: true,
                    ..placed(clause, module)
                };
                let predicate = linker.add_goal(module, clause);
                linker.directives.push(predicate);
            }
            ItemKind::Entry { key, clause, marks } => {
                let caller = linker.add_goal(module, placed(clause, module));
                linker.declared_entries.push((module, key, caller, marks));
            }
            ItemKind::Export(key) => {
                linker.interface(module).exports.push((key, place));
                linker.interface(module).own_exports += 1;
            }
            ItemKind::ExportAll => linker.interface(module).exports_all = true,
            ItemKind::Modes { name, call, exit } => linker.program.declarations.push(Declaration {
                place,
                module,
                name,
                call,
                exit,
            }),
            ItemKind::Rewritten => linker.instances[instance].is_rewritten = true,
            ItemKind::Inherited => {
                let mentions = &self.project.units[linker.instances[instance].unit].mentions;
                linker.mentioned.push((
                    module,
                    place,
                    mentions.names().map(|name| (name, 0)).collect(),
                ));
            }
            ItemKind::Load(load) => {
                let target = (load.target.as_ref()).map(|source| self.project.position(source));
                let edge = target.map(|unit| LoadEdge {
                    unit,
                    term: linker.terms.len(),
                    is_sure: !conditional && !load.is_lazy,
                    is_in_a_body: load.is_in_a_body(),
                });
                linker.instances[instance].loads.extend(edge);
                let mut from = target.and_then(|unit| self.modules[unit]);
                let library = load.library;
                if let Some(library) =
                    library.filter(|_| linker.instances[instance].origin != Origin::Model)
                {
                    let has_source = load
                        .target
                        .as_ref()
                        .is_some_and(|source| !source.is_model());
                    linker.bundled_imports.push(BundledImport {
                        instance,
                        library,
                        has_source,
                    });
                    if !has_source {
                        from = Some(linker.bundled_module(library, from, place));
                    }
                }
                if let (Some(unit), None) = (target, from) {
                    return self.add_instance(unit, module, conditional);
                }
                if from == Some(module) && load.is_subject() {
                    return;
                }
                if let Some(from) = from.filter(|it| !linker.module(module).imports.contains(it)) {
                    linker.module(module).imports.push(from);
                }
                linker.interface(module).imports.push(Import {
                    from,
                    selection: load.selection,
                    reexport: load.reexport,
                    conditional,
                    place,
                });
            }
            ItemKind::BeginTests(_) | ItemKind::EndTests => {}
        }
    }

    fn add_clause(
        &mut self,
        instance: usize,
        module: ModuleId,
        key: Key,
        clause: Clause,
    ) -> PredId {
        let id = self.linker.define(module, key, clause.place);
        let origin = self.linker.origin(clause.place);
        let predicate = self.linker.predicate(id);
        if predicate.clauses.is_empty() || origin == Origin::Project && predicate.origin != origin {
            (predicate.place, predicate.origin) = (clause.place, origin);
        }
        if clause.synthetic {
            let at = predicate.clauses.partition_point(|it| it.synthetic);
            predicate.clauses.insert(at, clause);
        } else {
            predicate.clauses.push(clause);
        }
        self.owners
            .resize(self.linker.program.predicates.len(), None);
        if *self.owners[id].get_or_insert(instance) != instance {
            self.mixed.insert(id);
        }
        id
    }
}

/// Where each unit comes from, if it is loaded at all.
fn origins(project: &LoweredFiles<'_>, tops: &[usize], extra: &[usize]) -> Vec<Option<Origin>> {
    let mut origins = vec![None; project.units.len()];
    let mut pending: Vec<_> = tops
        .iter()
        .map(|&unit| (unit, project.units[unit].source().is_root))
        .collect();
    pending.extend(extra.iter().map(|&unit| (unit, false)));
    while let Some((position, is_own)) = pending.pop() {
        let unit = &project.units[position];
        let origin = match unit.source() {
            source if source.is_model() => Origin::Model,
            source if source.is_root || is_own && !source.is_excluded => Origin::Project,
            _ => Origin::Library,
        };
        if origins[position].is_some_and(|known| known == origin || known == Origin::Project) {
            continue;
        }
        origins[position] = Some(origin);
        let loads = unit
            .loads()
            .map(|(source, load)| (source, !load.from_library && !load.is_subject()));
        for (source, is_beside) in loads.chain(unit.autoloadable.iter().map(|it| (&it.1, false))) {
            pending.push((
                project.position(source),
                is_beside && origin == Origin::Project,
            ));
        }
    }
    origins
}

/// A library's errors are not the user's to mend, but the result depends on them.
fn unread(error: &Finding) -> Premise {
    Premise {
        place: error.place,
        kind: "unread-library",
        message: format!("a term of this library is left out: {}", error.message),
    }
}
