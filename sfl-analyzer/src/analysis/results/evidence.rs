//! What the solver records for the checks alone.

use crate::analysis::domain::{Kinds, Type};
use crate::builtins::BuiltinType;
use crate::syntax::Term;

/// What happened at a head or a goal.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// The built-in raises an instantiation error for want of a value.
    Raises {
        unbound: Unbound,
    },
    WrongType(WrongType),
    /// The goal does not succeed.
    Fails,
    /// Ends a clause: the goals that may succeed.
    Passes(Positions),
    /// With `Settings::occurs_check`: a head with a repeated variable, or an equation.
    Unifies,
    /// With `Settings::occurs_check`: the head or goal may build a cyclic term.
    MayCycle,
    /// With `Settings::occurs_check`: a meta-call may build a cyclic term, since its goal is an
    /// equation or is not known.
    MayCycleAsTerm,
}

/// An argument of a built-in, or a part of an expression, that makes it raise a type error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct WrongType {
    pub argument: usize,
    pub expected: BuiltinType,
    /// Where an expression is expected, its functors are still to be looked up.
    pub given: Type,
}

impl WrongType {
    /// [`Self::new`], for a term of the source.
    pub fn of_term(argument: usize, expected: BuiltinType, term: Term<'_>) -> Option<Self> {
        Self::new(argument, expected, Type::of_term(term))
    }

    /// `None` if a term of the type `given` may do, now or once it is bound.
    pub fn new(argument: usize, expected: BuiltinType, given: Type) -> Option<Self> {
        use BuiltinType as T;
        let admitted = match expected {
            T::Any | T::Var | T::Nonvar | T::Ground | T::Either(_) => Kinds::ALL,
            T::Integer | T::Code => Kinds::INTEGER,
            T::Rational | T::Float | T::Number => Kinds::NUMBER,
            // `"a"` and `[X]` stand for the code of a character.
            T::Evaluable => Kinds::NUMBER | Kinds::STRING | Kinds::CONS,
            T::Atom | T::String | T::Atomic | T::Bool | T::Char | T::Word(_) => Kinds::ATOMIC,
            T::Text => Kinds::ATOMIC | Kinds::CONS,
            T::List(_) => Kinds::NIL | Kinds::CONS,
            T::Callable | T::Stream => Kinds::NONVAR - Kinds::NUMBER,
            T::Compound | T::Dict => Kinds::COMPOUND,
        };
        (!given.is_empty() && !given.kinds().intersects(admitted | Kinds::VAR)).then_some(Self {
            argument,
            expected,
            given,
        })
    }
}

/// What a caller knows of the terms that it passes.
#[derive(Clone, Debug)]
pub(crate) struct CallEvidence {
    /// For each pattern variable of the callee's context, its actual if that may be unbound.
    pub unbound: Box<[Option<Unbound>]>,
}

/// A variable that is unbound at a goal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unbound {
    /// The variable of the clause that is this one or holds it.
    pub variable: Option<u32>,
    /// The clause's variable is bound, to a term that holds the unbound one.
    pub is_within: bool,
    /// The pattern variable of the clause's context that it is, if the caller passed it.
    pub pattern_var: Option<u32>,
    /// It is unbound on one path to the goal, and may be bound on others.
    pub is_doubtful: bool,
}

/// A set of goals of one clause. Those from the 63rd on share one bit.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Positions(u64);

impl Positions {
    pub fn of(position: u32) -> Self {
        Self(1 << position.min(u64::BITS - 1))
    }

    pub fn add(&mut self, other: Self) {
        self.0 |= other.0;
    }

    pub fn contains(self, position: u32) -> bool {
        self.0 & Self::of(position).0 != 0
    }
}
