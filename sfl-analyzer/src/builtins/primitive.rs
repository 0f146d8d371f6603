//! The built-ins that the solver knows itself. Models are written in terms of these.

use super::{Dialect, Needs};

/// A control construct, or a built-in that a signature cannot describe.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Primitive {
    True,
    Fail,
    /// Never returns: `throw/1`, `halt/0,1`.
    Abort,
    Cut,
    And,
    Or,
    IfThen,
    SoftIfThen,
    Not,
    Call,
    Qualified,
    /// `V^Goal`, outside `bagof/3`.
    Exists,
    Once,
    Ignore,
    Forall,
    Catch,
    Findall,
    Bagof,
    Phrase,
    Unify,
    UnifyWithOccursCheck,
    NotUnifiable,
    Identical,
    NotIdentical,
    Compare,
    Var,
    Nonvar,
    Ground,
    Atomic,
    Atom,
    /// `number/1`, `integer/1`, `float/1` and `rational/1`.
    Number,
    Compound,
    Callable,
    IsList,
    Functor,
    Arg,
    Univ,
    CopyTerm,
    TermVariables,
    Length,
    /// A list in another order, where equal elements may be dropped.
    Sort,
    StripModule,
    Assert,
    /// `clause/2` and `retract/1`.
    Clause,
    /// Changes an argument in place, until backtracking.
    SetArg,
    /// Changes an argument in place, for good.
    SetArgForGood,
    /// `'$sfl_later'(Goal)`: the goal may run at any later time, or never, and with its
    /// variables bound in any way.
    Later,
    /// `'$sfl_part'(Whole, Part)`: `Part` is unified with a term that holds some occurrences of
    /// variables in `Whole`, each at most once. `Whole` is bound only through that unification.
    Part,
}

impl Primitive {
    /// The arguments without which it raises an instantiation error, written as in a signature.
    /// Here `l` is a list with an end, and `h` one whose first element is bound too.
    pub fn instantiation(self) -> &'static Needs {
        match self {
            Self::Functor => &const { Needs::parse("n__|_nn") },
            Self::Arg => &const { Needs::parse("_n_") },
            Self::Univ => &const { Needs::parse("n_|_h") },
            Self::Sort => &const { Needs::parse("l") },
            Self::Assert | Self::Phrase => &const { Needs::parse("n") },
            Self::SetArg | Self::SetArgForGood => &const { Needs::parse("nn") },
            _ => &Needs::NOTHING,
        }
    }

    pub fn lookup(name: &str, arity: usize) -> Option<Self> {
        primitive(None, name, arity)
    }

    fn named(name: &str, arity: usize) -> Option<Self> {
        Some(match (name, arity) {
            ("true" | "otherwise", 0) => Self::True,
            ("fail" | "false", 0) => Self::Fail,
            ("throw", 1) | ("halt", 0 | 1) | ("abort", 0) => Self::Abort,
            ("!" | "$", 0) => Self::Cut,
            (",", 2) => Self::And,
            (";" | "|", 2) => Self::Or,
            ("->", 2) => Self::IfThen,
            ("*->", 2) => Self::SoftIfThen,
            ("\\+" | "not", 1) => Self::Not,
            ("call", 1..) => Self::Call,
            (":", 2) => Self::Qualified,
            ("^", 2) => Self::Exists,
            ("once" | "$", 1) => Self::Once,
            ("ignore", 1) => Self::Ignore,
            ("forall", 2) => Self::Forall,
            ("catch" | "catch_with_backtrace", 3) => Self::Catch,
            ("findall", 3 | 4) => Self::Findall,
            ("bagof" | "setof", 3) => Self::Bagof,
            ("phrase", 2 | 3) => Self::Phrase,
            ("=", 2) => Self::Unify,
            ("unify_with_occurs_check", 2) => Self::UnifyWithOccursCheck,
            ("\\=", 2) => Self::NotUnifiable,
            ("==", 2) => Self::Identical,
            ("\\==", 2) => Self::NotIdentical,
            ("compare", 3) => Self::Compare,
            ("var", 1) => Self::Var,
            ("nonvar", 1) => Self::Nonvar,
            ("ground", 1) => Self::Ground,
            ("atomic", 1) => Self::Atomic,
            ("atom", 1) => Self::Atom,
            ("number" | "integer" | "float" | "rational", 1) => Self::Number,
            ("compound", 1) => Self::Compound,
            ("callable", 1) => Self::Callable,
            ("is_list", 1) => Self::IsList,
            ("functor" | "compound_name_arity", 3) => Self::Functor,
            ("arg", 3) => Self::Arg,
            ("=..", 2) => Self::Univ,
            ("copy_term" | "copy_term_nat" | "duplicate_term", 2) => Self::CopyTerm,
            ("term_variables", 2) => Self::TermVariables,
            ("length", 2) => Self::Length,
            ("sort" | "msort" | "keysort", 2) => Self::Sort,
            ("strip_module", 3) => Self::StripModule,
            ("assert" | "asserta" | "assertz", 1 | 2) => Self::Assert,
            ("clause", 2) | ("retract", 1) => Self::Clause,
            ("setarg", 3) => Self::SetArg,
            ("nb_setarg" | "nb_linkarg", 3) | ("setarg", 4) => Self::SetArgForGood,
            ("$sfl_later", 1) => Self::Later,
            ("$sfl_part", 2) => Self::Part,
            _ => return None,
        })
    }
}

/// The primitive that `name/arity` is in `dialect`.
pub(crate) fn primitive(dialect: Option<Dialect>, name: &str, arity: usize) -> Option<Primitive> {
    Primitive::named(name, arity).or_else(|| {
        if dialect == Some(Dialect::Gnu) && name == "call_with_args" && arity > 0 {
            return Some(Primitive::Call);
        }
        // A model asks for the dialect with a goal such as `'$sfl_in_gnu'`.
        let asked = Dialect::from_name(name.strip_prefix("$sfl_in_")?)?;
        Some(match asked == dialect.unwrap_or(Dialect::Swi) {
            true => Primitive::True,
            false => Primitive::Fail,
        })
    })
}
