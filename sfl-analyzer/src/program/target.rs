//! What a goal's name and arity stand for.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::builtins::{self, ArgRole, Description, Primitive, Record};
use crate::program::{Key, MetaArg, ModuleId, Origin, PredId, Program};
use crate::syntax::Atom;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Predicate(PredId),
    Primitive(Primitive),
    /// A built-in, or an export of a library of which there is no source and no model.
    Signature(&'static Record),
    /// Defined nowhere that we see.
    Unknown,
}

impl Target {
    pub fn predicate(self) -> Option<PredId> {
        match self {
            Self::Predicate(id) => Some(id),
            _ => None,
        }
    }

    /// The record of a goal `key` that has this target, unless the program defines it.
    pub fn record(self, program: &Program, (name, arity): Key) -> Option<&'static Record> {
        match self {
            Self::Signature(record) => Some(record),
            Self::Primitive(_) => builtins::without_model(program.dialect, &name, arity),
            Self::Predicate(id) if program.predicate(id).origin == Origin::Model => {
                builtins::of_model(&program.predicate(id).name, arity)
            }
            Self::Predicate(_) | Self::Unknown => None,
        }
    }

    /// How a goal `key` that has this target takes its first arguments. The others are plain.
    pub fn meta_args(self, program: &Program, key: Key) -> SmallVec<[MetaArg; 8]> {
        if let Self::Predicate(id) = self {
            return (program.predicate(id).meta.as_deref().unwrap_or_default()).into();
        }
        let roles = self.record(program, key).map(Record::roles);
        (roles.into_iter().flatten().map(|&role| role.into())).collect()
    }

    /// A bit for each arity at which any dialect has a built-in of this name.
    pub fn builtin_arities(name: Atom) -> u32 {
        thread_local! {
            static KNOWN: RefCell<FxHashMap<Atom, u32>> = RefCell::default();
        }
        let find = || {
            let exists = |&arity: &usize| {
                Primitive::lookup(&name, arity).is_some()
                    || builtins::lookup(&name, arity).is_some()
            };
            (0..=builtins::MAX_ARITY)
                .filter(exists)
                .map(|arity| 1 << arity)
                .sum()
        };
        KNOWN.with_borrow_mut(|known| *known.entry(name).or_insert_with(find))
    }

    /// What the system gives a goal of `module` for which the program has no predicate.
    pub fn provided(program: &Program, module: ModuleId, name: Atom, arity: usize) -> Option<Self> {
        let record = provided_record(program, module, (name, arity))?;
        Some(match record.description {
            Description::Primitive(primitive) => Self::Primitive(primitive),
            _ => Self::Signature(record),
        })
    }

    /// The target, and a second one where a program redefines a built-in that some systems keep.
    pub fn resolve(
        program: &Program,
        module: ModuleId,
        name: Atom,
        arity: usize,
    ) -> (Self, Option<Self>) {
        match program.resolve(module, name, arity) {
            Some(own) if program.predicate(own).redefines_builtin => (
                Self::Predicate(own),
                Self::provided(program, module, name, arity),
            ),
            Some(own) => (Self::Predicate(own), None),
            None => (
                Self::provided(program, module, name, arity).unwrap_or(Self::Unknown),
                None,
            ),
        }
    }
}

fn provided_record(
    program: &Program,
    module: ModuleId,
    (name, arity): Key,
) -> Option<&'static Record> {
    let dialect = program.dialect;
    let described = builtins::without_model(dialect, &name, arity);
    if described.is_some_and(|record| record.description != Description::Signature) {
        return described;
    }
    let autoloaded = || builtins::autoloaded(dialect, &name, arity);
    let imported = program.library_export(module, (name, arity));
    // The records describe what needs no import, and a library may mean something else by it.
    let is_replaced =
        imported.is_some_and(|it| autoloaded().is_some_and(|usual| it.library != usual.library));
    if described.is_some_and(|record| !is_replaced && record.is_native_to(dialect)) {
        return described;
    }
    if let Some(export) = imported.or_else(autoloaded) {
        return Some(export.record());
    }
    // Another system's meaning cannot stand for a predicate that the program may define.
    let is_model = program.module(module).origin == Origin::Model;
    described.filter(|_| is_model || program.may_define_unseen(module, (name, arity)).is_none())
}

impl From<ArgRole> for MetaArg {
    fn from(role: ArgRole) -> Self {
        match role {
            ArgRole::Closure(lacks) => Self::Closure(lacks),
            ArgRole::Grammar => Self::Grammar,
            ArgRole::Goals => Self::Qualified,
            _ => Self::Plain,
        }
    }
}
