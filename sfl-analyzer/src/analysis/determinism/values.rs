//! Names for the terms that the alternatives of a choice all start from.

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use super::input::{Principal, ValueType};
use crate::syntax::Atom;

define_index_type! {
    pub(super) struct PartId = u32;
}

/// A term as it is when the choice is made. Equal values name the same term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Value {
    Argument(u32),
    /// A variable of the clause, at the start of a disjunction.
    Local(u32),
    Constant(Principal),
    Derived(PartId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Derivation {
    /// An argument of a term that has this functor.
    Child(Value, Principal, u32),
    /// A compound term of one or two arguments.
    Built(Atom, Value, Option<Value>),
    /// The number that `is/2` gives.
    Evaluated(Value),
}

/// The values of one context, and what its call says of them.
#[derive(Debug, Default)]
pub(super) struct Values {
    arguments: Vec<ValueType>,
    ids: FxHashMap<Derivation, PartId>,
    inputs: IndexVec<PartId, ValueType>,
}

impl Values {
    pub fn new(arguments: Vec<ValueType>) -> Self {
        Self {
            arguments,
            ..Self::default()
        }
    }

    pub fn input(&self, value: Value) -> ValueType {
        match value {
            Value::Argument(at) => self.arguments[at as usize],
            Value::Local(_) => ValueType::ANY,
            Value::Constant(_) => ValueType::GROUND,
            Value::Derived(id) => self.inputs[id],
        }
    }

    pub fn derive(&mut self, derivation: Derivation) -> Value {
        if let Some(&id) = self.ids.get(&derivation) {
            return Value::Derived(id);
        }
        let input = match derivation {
            Derivation::Child(whole, functor, at) => self.input(whole).child(functor, at),
            Derivation::Built(..) => ValueType::ANY,
            Derivation::Evaluated(_) => ValueType::GROUND,
        };
        let id = self.inputs.push(input);
        self.ids.insert(derivation, id);
        Value::Derived(id)
    }
}
