//! What the types in the records of built-ins stand for.

use super::{Kinds, Type};
use crate::builtins::{self, BuiltinType, Test};

/// The terms that SWI-Prolog has for the type.
impl From<BuiltinType> for Type {
    fn from(written: BuiltinType) -> Self {
        use BuiltinType as B;
        Self::of(match written {
            B::Any | B::Evaluable => Kinds::ALL,
            B::Var => Kinds::VAR,
            B::Nonvar => Kinds::NONVAR,
            B::Integer | B::Code => Kinds::INTEGER,
            B::Rational => Kinds::INTEGER | Kinds::FRACTION,
            B::Float => Kinds::FLOAT,
            B::Number => Kinds::NUMBER,
            B::Atom | B::Char | B::Bool => Kinds::ATOM,
            B::String => Kinds::STRING,
            B::Atomic => Kinds::ATOMIC,
            B::Callable => Kinds::ATOM | Kinds::NIL | Kinds::BLOB | Kinds::COMPOUND,
            B::Compound => Kinds::COMPOUND,
            B::Stream => Kinds::ATOM | Kinds::BLOB,
            B::Dict => Kinds::RECORD,
            B::List(B::Any) => Kinds::LIST,
            B::List(&element) => return Self::list(element.into()),
            B::Ground => return Self::GROUND,
            B::Text => return Self::ground(Kinds::ATOMIC | Kinds::LIST),
            B::Word(name) => return Self::atom(name.into()),
            B::Either(members) => {
                return (members.iter()).fold(Self::NONE, |all, &one| all.join(one.into()));
            }
        })
    }
}

/// The kinds of term that a test such as `atom/1` accepts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeTest {
    /// It accepts every term of these, in every system.
    pub sure: Kinds,
    /// It accepts no term of any other.
    pub possible: Kinds,
}

impl TypeTest {
    /// If `name/1` is a type test.
    pub fn named(name: &str) -> Option<Self> {
        use BuiltinType as B;
        let record = builtins::without_model(None, name, 1)?;
        let tested = (record.test == Some(Test::Type)).then(|| record.types()[0].success)?;
        let kinds = Type::from(tested).kinds;
        // Systems differ on whether `[]` is an atom, and on what a stream is.
        let maybe_atom = Kinds::ATOM | Kinds::NIL | Kinds::OTHER_ATOMIC;
        let (sure, possible) = match tested {
            B::Var | B::Nonvar | B::Atomic | B::Compound | B::String => (kinds, kinds),
            B::Integer | B::Rational | B::Float | B::Number | B::List(B::Any) => (kinds, kinds),
            B::Atom => (kinds, maybe_atom),
            // A dict is compound, but not callable.
            B::Callable => (Kinds::ATOM | Kinds::CONS, maybe_atom | Kinds::COMPOUND),
            B::Ground => (Kinds::ATOMIC, kinds),
            _ => (Kinds::NONE, kinds),
        };
        Some(Self { sure, possible })
    }
}
