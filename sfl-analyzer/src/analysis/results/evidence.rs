//! What the solver notes for the checks alone.

/// What only the checks need.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// The built-in raises an instantiation error for want of this variable.
    Raises(Unbound),
    /// The goal does not succeed.
    Fails,
    /// Ends a clause: the goals that may succeed.
    Passes(Positions),
    /// With `Settings::occurs_check`: a head with a repeated variable, or an equation.
    Unifies,
    /// With `Settings::occurs_check`: the head or goal may build a cyclic term.
    MayCycle,
    /// The same, for an equation that was passed around as a term before it was called, or for
    /// a goal that is not known and may be one.
    MayCycleAsTerm,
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
    /// The variable part of the clause's own call that it came in.
    pub pattern_var: Option<u32>,
    /// It is unbound on one way to the goal, and may be bound on others.
    pub is_doubtful: bool,
}

/// A set of goals of one clause. The late goals of a long clause all count as one.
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
