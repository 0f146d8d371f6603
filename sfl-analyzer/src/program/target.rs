//! What a goal's name and arity stand for.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::builtins::{self, Primitive, Signature};
use crate::program::{ModuleId, Origin, PredId, Program};
use crate::syntax::Atom;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Predicate(PredId),
    Primitive(Primitive),
    /// A built-in, or an export of a library of which there is no source and no model.
    Signature(&'static Signature),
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
        let dialect = program.dialect;
        if let Some(primitive) = builtins::primitive(dialect, &name, arity) {
            return Some(Self::Primitive(primitive));
        }
        let autoloaded = || builtins::autoloaded(dialect, &name, arity);
        let imported = program.library_export(module, (name, arity));
        // The table describes what needs no import, and a library may mean something else by it.
        let is_replaced = imported
            .is_some_and(|it| autoloaded().is_some_and(|usual| it.library != usual.library));
        let described = builtins::signature(dialect, &name, arity);
        if let Some(native) = described.filter(|it| !is_replaced && it.is_native_to(dialect)) {
            return Some(Self::Signature(native));
        }
        if let Some(export) = imported.or_else(autoloaded) {
            return Some(Self::Signature(export.interned_signature()));
        }
        // Another system's meaning cannot stand for a predicate that the program may define.
        let is_model = program.module(module).origin == Origin::Model;
        let can_borrow = || is_model || program.may_define_unseen(module, (name, arity)).is_none();
        described.filter(|_| can_borrow()).map(Self::Signature)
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
