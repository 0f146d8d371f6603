//! The types of the arguments of built-ins, as SWI-Prolog has them.

/// A set of terms. None holds a variable but [`Self::Any`], though a part of a term may be one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltinType {
    Any,
    Integer,
    Float,
    Number,
    Atom,
    String,
    Atomic,
    /// Atomic, or a list of characters or of codes.
    Text,
    Evaluable,
    Callable,
    Compound,
    /// A handle or an alias.
    Stream,
    Dict,
    Bool,
    Char,
    Code,
    List(&'static BuiltinType),
}

/// Where the names come from in what a built-in binds an argument to. Any may become a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Provenance {
    /// The argument is only looked at.
    Nothing,
    /// Numbers, or lists of them.
    Numbers,
    /// The system's own words and handles.
    Fixed,
    /// Atomic terms that are made from text, or lists of them.
    Text,
    /// Parts of the other arguments.
    Arguments,
    /// Any term, read from text or from a store.
    Read,
}

/// What is known of one argument's type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ArgTypes {
    /// Holds after every success.
    pub success: BuiltinType,
    /// Holds after a success if the argument was a variable that no other argument held.
    pub fresh: BuiltinType,
    /// A bound argument that is not of the type `success` raises an error, and does not just fail.
    pub raises: bool,
    pub(super) provenance: Provenance,
}

impl BuiltinType {
    const fn provenance(self) -> Provenance {
        match self {
            Self::Integer | Self::Float | Self::Number | Self::Code => Provenance::Numbers,
            Self::Stream | Self::Bool => Provenance::Fixed,
            Self::Atom | Self::String | Self::Atomic | Self::Text | Self::Char => Provenance::Text,
            Self::List(element) => element.provenance(),
            _ => Provenance::Read,
        }
    }
}

impl ArgTypes {
    const fn of(success: BuiltinType) -> Self {
        Self {
            success,
            fresh: success,
            raises: false,
            provenance: success.provenance(),
        }
    }

    pub(super) const fn or_error(self) -> Self {
        Self {
            raises: true,
            ..self
        }
    }

    pub(super) const fn gives(self, fresh: Self) -> Self {
        Self {
            fresh: fresh.success,
            provenance: fresh.provenance,
            ..self
        }
    }
}

/// The words in which the table gives types.
pub(super) mod words {
    use super::BuiltinType::*;
    use super::{ArgTypes, Provenance};

    pub const ANY: ArgTypes = ArgTypes::of(Any);
    /// Any term of the system's own making.
    pub const OWN: ArgTypes = ArgTypes {
        provenance: Provenance::Fixed,
        ..ANY
    };
    /// Any term that is made from the other arguments.
    pub const PART: ArgTypes = ArgTypes {
        provenance: Provenance::Arguments,
        ..ANY
    };
    /// Any term whose names are made from text or are the system's own.
    pub const WORDS: ArgTypes = ArgTypes {
        provenance: Provenance::Text,
        ..ANY
    };
    pub const INT: ArgTypes = ArgTypes::of(Integer);
    pub const FLOAT: ArgTypes = ArgTypes::of(Float);
    pub const NUMBER: ArgTypes = ArgTypes::of(Number);
    pub const ATOM: ArgTypes = ArgTypes::of(Atom);
    pub const STRING: ArgTypes = ArgTypes::of(String);
    pub const ATOMIC: ArgTypes = ArgTypes::of(Atomic);
    pub const TEXT: ArgTypes = ArgTypes::of(Text);
    pub const EVAL: ArgTypes = ArgTypes::of(Evaluable).or_error();
    pub const CALLABLE: ArgTypes = ArgTypes::of(Callable);
    pub const COMPOUND: ArgTypes = ArgTypes::of(Compound);
    pub const STREAM: ArgTypes = ArgTypes::of(Stream);
    pub const DICT: ArgTypes = ArgTypes::of(Dict);
    pub const BOOL: ArgTypes = ArgTypes::of(Bool);
    pub const CHAR: ArgTypes = ArgTypes::of(Char);
    pub const CODE: ArgTypes = ArgTypes::of(Code);
    pub const LIST: ArgTypes = ArgTypes::of(List(&Any));
    pub const INTS: ArgTypes = ArgTypes::of(List(&Integer));
    pub const ATOMS: ArgTypes = ArgTypes::of(List(&Atom));
    pub const STRINGS: ArgTypes = ArgTypes::of(List(&String));
    pub const ATOMICS: ArgTypes = ArgTypes::of(List(&Atomic));
    pub const CHARS: ArgTypes = ArgTypes::of(List(&Char));
    pub const CODES: ArgTypes = ArgTypes::of(List(&Code));
}
