//! The built-ins that the solver knows itself. Models are written in terms of these.

macro_rules! primitives {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// A control construct, or a built-in that a signature cannot describe.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum Primitive {
            $($(#[$doc])* $name,)*
        }

        impl Primitive {
            pub(super) fn from_name(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($name) => Some(Self::$name),)*
                    _ => None,
                }
            }
        }
    };
}

primitives! {
    True,
    Fail,
    /// Never returns: `throw/1`, `halt/0,1`.
    Abort,
    Cut,
    /// `program::form` knows which one it is.
    Construct,
    Call,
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
