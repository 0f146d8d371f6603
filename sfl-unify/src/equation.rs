//! What a state knows of an equation `s = t`, and which case of an operator that selects.

use crate::{Operator, Side, State, VarSet};

/// A side, with what the state knows of it.
pub(crate) struct Operand<'a, G> {
    pub term: &'a Side<G>,
    /// var(rel(t, S)); empty if the side is ground.
    pub sharers: G,
    /// t ∈ F.
    pub free: bool,
    /// Whether the operator counts the side as linear.
    pub linear: bool,
}

impl<'a, G: VarSet> Operand<'a, G> {
    #[inline]
    fn new(state: &State<G>, term: &'a Side<G>) -> Self {
        let sharers = state.sharers(term.vars());
        Self {
            term,
            sharers,
            free: state.is_free(term),
            linear: state.is_linear(term),
        }
    }

    /// Whether the group is relevant to the side.
    #[inline]
    pub fn meets(&self, group: &G) -> bool {
        group.intersects(self.term.vars())
    }
}

/// The equation `s = t` in a state.
pub(crate) struct Equation<'a, G> {
    pub operator: Operator,
    pub s: Operand<'a, G>,
    pub t: Operand<'a, G>,
}

/// The case of Definition 3.2 that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Case {
    /// A side has no relevant group, so every formula gives no new group.
    Ground,
    Free,
    BothLinear,
    LeftLinear,
    RightLinear,
    NeitherLinear,
}

impl<'a, G: VarSet> Equation<'a, G> {
    #[inline]
    pub fn new(state: &State<G>, s: &'a Side<G>, t: &'a Side<G>, operator: Operator) -> Self {
        let mut equation = Self {
            operator,
            s: Operand::new(state, s),
            t: Operand::new(state, t),
        };
        if operator == Operator::Classic && !equation.is_independent() {
            equation.s.linear = false;
            equation.t.linear = false;
        }
        equation
    }

    /// Whether no group is relevant to both sides.
    #[inline]
    pub fn is_independent(&self) -> bool {
        !self.t.meets(&self.s.sharers)
    }

    /// var(s) ∪ var(t).
    #[inline]
    pub fn variables(&self) -> G {
        self.s.term.vars().union(self.t.term.vars())
    }

    #[inline]
    pub fn case(&self) -> Case {
        let (s, t) = (&self.s, &self.t);
        if s.sharers.is_empty() || t.sharers.is_empty() {
            return Case::Ground;
        }
        match (s.linear, t.linear) {
            _ if s.free || t.free => Case::Free,
            (true, true) => Case::BothLinear,
            (true, false) => Case::LeftLinear,
            (false, true) => Case::RightLinear,
            (false, false) => Case::NeitherLinear,
        }
    }

    /// F \ F′ of Definition 3.2, with variables that were not free anyway.
    #[inline]
    pub fn may_be_bound(&self) -> G {
        let (s, t) = (&self.s, &self.t);
        match (s.free, t.free) {
            (true, true) => G::default(),
            (true, false) => s.sharers.clone(),
            (false, true) => t.sharers.clone(),
            (false, false) => s.sharers.union(&t.sharers),
        }
    }

    /// What Definition 3.2 takes out of L.
    #[inline]
    pub fn may_repeat(&self) -> G {
        let (s, t) = (&self.s, &self.t);
        match (s.linear, t.linear) {
            (true, true) => s.sharers.intersection(&t.sharers),
            (true, false) => s.sharers.clone(),
            (false, true) => t.sharers.clone(),
            (false, false) => s.sharers.union(&t.sharers),
        }
    }
}
