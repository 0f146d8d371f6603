//! What a goal's name and arity stand for.

use crate::builtins::{self, Builtin, Primitive};
use crate::program::{ModuleId, PredId, Program};
use crate::syntax::Atom;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Target {
    Predicate(PredId),
    Primitive(Primitive),
    Signature(&'static Builtin),
    /// In a library of which there is no source and no model, or defined nowhere.
    Unknown,
}

impl Target {
    pub fn builtin(name: Atom, arity: usize) -> Option<Self> {
        let row = || builtins::lookup(&name, arity).map(Self::Signature);
        Primitive::lookup(&name, arity)
            .map(Self::Primitive)
            .or_else(row)
    }

    /// The target, and a second one where a program redefines a built-in that some systems keep.
    pub fn resolve(
        program: &Program,
        module: ModuleId,
        name: Atom,
        arity: usize,
    ) -> (Self, Option<Self>) {
        match program.resolve(module, name, arity) {
            Some(own) if program.predicate(own).redefines_builtin => {
                (Self::Predicate(own), Self::builtin(name, arity))
            }
            Some(own) => (Self::Predicate(own), None),
            None => (Self::builtin(name, arity).unwrap_or(Self::Unknown), None),
        }
    }
}
