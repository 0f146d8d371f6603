//! The program while it is put together, and the ways to add to it.

use index_vec::IndexVec;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{self, Library};
use crate::diagnostic::Premise;
use crate::link::bundled::BundledImport;
use crate::link::computed::{ComputedClause, ComputedDeclaration};
use crate::link::expansion::ExpansionRule;
use crate::link::findings::MissingImport;
use crate::lower::items::{Property, Selection};
use crate::lower::mentions::Mentions;
use crate::program::LoaderLoss;
use crate::program::scopes::Scope;
use crate::program::{
    Clause, FileId, Key, Mark, Module, ModuleId, Origin, Place, PredId, Procedure, Program,
    SourceTerm, UnseenCause, UnseenId, UnseenNames,
};
use crate::syntax::{Atom, Span};

#[derive(Default)]
pub(crate) struct Linker {
    pub program: Program,
    /// By module.
    pub interfaces: IndexVec<ModuleId, Interface>,
    pub instances: Vec<Instance>,
    /// By unit.
    pub mentions: Vec<Mentions>,
    /// Every clause and directive of the source, in order.
    pub terms: Vec<SourceTerm>,
    /// What can only be settled when all predicates and imports are known.
    pub deferred: Vec<(ModuleId, Place, Deferred)>,
    pub directives: Vec<PredId>,
    /// From `:- entry`: the predicate, and the hidden one that calls it.
    pub declared_entries: Vec<(ModuleId, Key, PredId, Vec<Mark>)>,
    pub hooks: Vec<PredId>,
    pub public: Vec<PredId>,
    /// Terms that code which we cannot see may call, each with the module to call them in.
    pub mentioned: Vec<(ModuleId, Place, Vec<Key>)>,
    /// Predicates whose code we cannot see, and which may call what is passed to them.
    pub opaque: FxHashSet<PredId>,
    pub asserted_expansions: Vec<ExpansionRule>,
    pub computed_clauses: Vec<ComputedClause>,
    pub computed_declarations: Vec<ComputedDeclaration>,
    pub missing: Vec<MissingImport>,
    pub bundled_imports: Vec<BundledImport>,
    /// The module of each library that is imported without a source.
    pub bundled_modules: FxHashMap<&'static str, ModuleId>,
    /// Those of them that do not have their exports yet.
    pub bundled: Vec<(ModuleId, Library, Place)>,
    /// The files whose directives and hooks are no entries: those of another program, and those of
    /// the system's own library, which calls into the project only as the catalogue says.
    pub idle_files: FxHashSet<FileId>,
    pub multifile: Vec<PredId>,
}

/// What a module gives to others and takes from them.
#[derive(Debug, Default)]
pub(crate) struct Interface {
    pub exports: Vec<(Key, Place)>,
    /// How many of those its own directives list. The others are re-exports.
    pub own_exports: usize,
    pub exports_all: bool,
    /// The files that were not found and whose exports it passes on.
    pub exports_unseen: Vec<UnseenId>,
    pub imports: Vec<Import>,
    /// The paths name its file.
    pub is_root: bool,
    /// No file defines it: it only qualifies heads or goals.
    pub is_implicit: bool,
}

#[derive(Debug)]
pub(crate) struct Import {
    /// `None` if it was not found.
    pub from: Option<ModuleId>,
    pub selection: Selection,
    pub reexport: bool,
    pub conditional: bool,
    pub place: Place,
}

/// A unit as it is loaded into one module. A plain file may have several.
#[derive(Debug)]
pub(crate) struct Instance {
    pub unit: usize,
    pub module: ModuleId,
    pub origin: Origin,
    pub is_root: bool,
    /// It is a part of an installed library.
    pub is_installed: bool,
    /// A translation that we cannot see may rewrite any of its clauses.
    pub is_rewritten: bool,
    pub conditional: bool,
    pub place: Place,
    pub terms: std::ops::Range<usize>,
    /// It lies in a folder of libraries that has an index, as a system's own has.
    pub is_in_index: bool,
    /// An input is its file, and not a folder that it is in.
    pub is_named: bool,
    pub is_module_file: bool,
    /// Its file, and those that it includes.
    pub files: Vec<FileId>,
    pub loads: Vec<LoadEdge>,
}

/// A unit that an instance loads.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LoadEdge {
    pub unit: usize,
    /// How many of [`Linker::terms`] come before it.
    pub term: usize,
    /// It happens at that point of every run.
    pub is_sure: bool,
    /// It is a goal of a predicate, and not a directive.
    pub is_in_a_body: bool,
}

#[derive(Debug)]
pub(crate) enum Deferred {
    /// With whether a run may lack the declaration.
    Property(Key, Property, bool),
    Asserted(Key),
    Tested(Vec<Key>),
    Mentioned(Vec<Key>),
}

/// Whether the solver knows what a goal does without a predicate for it.
pub(crate) fn is_built_in(program: &Program, (name, arity): Key) -> bool {
    builtins::primitive(program.dialect, &name, arity).is_some()
        || builtins::signature(program.dialect, &name, arity).is_some()
        || builtins::autoloaded(program.dialect, &name, arity).is_some()
}

impl Linker {
    pub fn module(&mut self, id: ModuleId) -> &mut Module {
        &mut self.program.modules[id]
    }

    pub fn predicate(&mut self, id: PredId) -> &mut Procedure {
        &mut self.program.predicates[id]
    }

    pub fn interface(&mut self, id: ModuleId) -> &mut Interface {
        &mut self.interfaces[id]
    }

    pub fn module_ids(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.program.modules.len()).map(ModuleId::new)
    }

    pub fn predicate_ids(&self) -> impl Iterator<Item = PredId> + use<> {
        (0..self.program.predicates.len()).map(PredId::new)
    }

    pub fn origin(&self, place: Place) -> Origin {
        self.program.files[place.file].origin
    }

    pub fn add_module(&mut self, name: Atom, origin: Origin, scope: Scope) -> ModuleId {
        let id = ModuleId::new(self.program.modules.len());
        self.program.modules.push(Module {
            name,
            origin,
            visible: Default::default(),
            predicates: Vec::new(),
            imports: Vec::new(),
            unseen: Vec::new(),
            is_installed: false,
        });
        self.interfaces.push(Interface::default());
        if scope.programs.is_empty() {
            self.program.scopes.named.entry(name).or_default().push(id);
        }
        self.program.scopes.of.push(scope);
        id
    }

    /// The module that `name` means in `from`, which is made if no file defines it.
    pub fn named(&mut self, from: ModuleId, name: Atom) -> ModuleId {
        if let Some(module) = self.program.module_named(from, name) {
            return module;
        }
        let user = self.program.scope(from).user;
        let scope = Scope {
            parent: user.filter(|_| name != "system"),
            user,
            programs: Vec::new(),
        };
        let module = self.add_module(name, Origin::Project, scope);
        let place = self.place_of(from);
        self.add_unseen(module, place, UnseenCause::OtherModule, UnseenNames::Any);
        self.interface(module).is_implicit = true;
        if name == "system" {
            self.program.scopes.system = Some(module);
        }
        module
    }

    /// The start of a file that `module` has clauses from.
    fn place_of(&self, module: ModuleId) -> Place {
        let own = self.instances.iter().find(|it| it.module == module);
        let first = Place {
            file: FileId::new(0),
            span: Span::default(),
        };
        own.map_or(first, |instance| instance.place)
    }

    /// Makes the modules that only qualify goals.
    pub fn name_qualifiers(&mut self) {
        for index in 0..self.instances.len() {
            let Instance { unit, module, .. } = self.instances[index];
            for name in self.mentions[unit].modules.clone() {
                self.named(module, name);
            }
        }
    }

    /// A predicate that no goal finds by its name.
    pub fn add_hidden(&mut self, module: ModuleId, (name, arity): Key, place: Place) -> PredId {
        self.program.predicates.push(Procedure {
            module,
            name,
            arity,
            place,
            origin: self.origin(place),
            clauses: Vec::new(),
            dynamic: false,
            open: false,
            tabled: false,
            declared: Default::default(),
            declared_det: None,
            hidden: true,
            is_exported: false,
            export: None,
            meta: None,
            meta_is_optional: false,
            transparent: false,
            redefines_builtin: false,
        });
        PredId::new(self.program.predicates.len() - 1)
    }

    /// A hidden predicate of one clause.
    pub fn add_goal(&mut self, module: ModuleId, clause: Clause) -> PredId {
        let id = self.add_hidden(module, clause.key(), clause.place);
        self.predicate(id).clauses = vec![Clause { module, ..clause }];
        id
    }

    /// What `module` has under `key`, which is made if it has nothing.
    pub fn define(&mut self, module: ModuleId, key: Key, place: Place) -> PredId {
        if let Some(&id) = self.module(module).visible.get(&key) {
            return id;
        }
        let id = self.add_hidden(module, key, place);
        self.predicate(id).hidden = false;
        self.module(module).visible.insert(key, id);
        self.module(module).predicates.push(id);
        id
    }

    /// Gives `key` a hidden predicate of its own in `module`.
    pub fn shadow(&mut self, module: ModuleId, key: Key, place: Place) -> PredId {
        let id = self.add_hidden(module, key, place);
        self.module(module).visible.insert(key, id);
        id
    }

    /// Gives `key` a meaning that we cannot see.
    pub fn add_opaque(&mut self, module: ModuleId, key: Key, place: Place) -> PredId {
        let id = self.shadow(module, key, place);
        self.predicate(id).open = true;
        self.opaque.insert(id);
        id
    }

    /// Whether a goal in `module` has a meaning that we know of.
    pub fn is_known(&self, module: ModuleId, key: Key) -> bool {
        self.program.resolve(module, key.0, key.1).is_some()
            || self.program.library_export(module, key).is_some()
            || is_built_in(&self.program, key)
    }

    /// Lets a call of `from` also be a call of `name` in `module`.
    pub fn forward_to_name(&mut self, from: PredId, module: ModuleId, name: Atom) {
        let from = self.predicate(from);
        let clause = Clause::synthetic(from.place, module, |builder| {
            let args = builder.vars(from.arity);
            (
                builder.term(from.name, &args),
                vec![builder.term(name, &args)],
            )
        });
        from.supplement([clause]);
    }

    /// Lets a call of `from` also be a call of `to`.
    pub fn forward(&mut self, from: PredId, to: PredId) {
        let target = self.program.predicate(to);
        let (module, name, meta) = (target.module, target.name, target.meta.clone());
        self.forward_to_name(from, module, name);
        if self.predicate(from).meta.is_none() {
            self.predicate(from).meta = meta;
        }
    }

    /// Records that `predicates` lose facts by what stands at `place`.
    pub fn record_loss(
        &mut self,
        kind: &'static str,
        place: Place,
        message: &str,
        predicates: impl IntoIterator<Item = PredId>,
    ) {
        let is_reported = |&id: &PredId| {
            let predicate = self.program.predicate(id);
            predicate.origin == Origin::Project && !predicate.hidden
        };
        let mut predicates: Vec<_> = predicates.into_iter().filter(is_reported).collect();
        predicates.sort_unstable();
        predicates.dedup();
        if !predicates.is_empty() {
            self.program.losses.push(LoaderLoss {
                kind,
                place,
                message: message.into(),
                predicates,
            });
        }
    }

    pub fn assume(&mut self, place: Place, kind: &'static str, message: String) {
        if self.origin(place) == Origin::Project {
            self.program.assumptions.push(Premise {
                place,
                kind,
                message,
            });
        }
    }
}
