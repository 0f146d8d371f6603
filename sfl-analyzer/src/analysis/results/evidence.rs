//! What the solver records for the checks alone.

/// What happened at a head or a goal.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    /// The built-in raises an instantiation error for want of a value.
    Raises { unbound: Unbound },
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
