//! The types of the arguments of built-ins, as SWI-Prolog has them.

/// A set of terms. Only the first two hold a variable, though a part of a term may be one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BuiltinType {
    Any,
    Var,
    Nonvar,
    Ground,
    Integer,
    Rational,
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
    /// This one atom.
    Word(&'static str),
    List(&'static BuiltinType),
    Either(&'static [BuiltinType]),
}

/// Where the names come from in what a built-in binds an argument to. Any may become a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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
    /// Such a variable may instead be bound to the argument at this position.
    pub same_as: Option<u8>,
    /// A bound argument that is not of the type `success` raises an error, and does not just fail.
    pub raises: bool,
    pub(super) provenance: Provenance,
}

impl ArgTypes {
    pub(super) const ANY: Self = Self {
        success: BuiltinType::Any,
        fresh: BuiltinType::Any,
        same_as: None,
        raises: false,
        provenance: Provenance::Read,
    };
}

impl BuiltinType {
    /// Those that a record writes as one word.
    pub(super) const NAMED: &[(&str, Self)] = &[
        ("any", Self::Any),
        ("var", Self::Var),
        ("nonvar", Self::Nonvar),
        ("ground", Self::Ground),
        ("integer", Self::Integer),
        ("rational", Self::Rational),
        ("float", Self::Float),
        ("number", Self::Number),
        ("atom", Self::Atom),
        ("string", Self::String),
        ("atomic", Self::Atomic),
        ("text", Self::Text),
        ("evaluable", Self::Evaluable),
        ("callable", Self::Callable),
        ("compound", Self::Compound),
        ("stream", Self::Stream),
        ("dict", Self::Dict),
        ("bool", Self::Bool),
        ("char", Self::Char),
        ("code", Self::Code),
    ];

    pub(super) fn provenance(self) -> Provenance {
        match self {
            Self::Integer | Self::Rational | Self::Float | Self::Number | Self::Code => {
                Provenance::Numbers
            }
            Self::Stream | Self::Bool | Self::Word(_) => Provenance::Fixed,
            Self::Atom | Self::String | Self::Atomic | Self::Text | Self::Char => Provenance::Text,
            Self::List(element) => element.provenance(),
            Self::Either(members) => (members.iter().map(|member| member.provenance()))
                .fold(Provenance::Nothing, Provenance::max),
            _ => Provenance::Read,
        }
    }
}
