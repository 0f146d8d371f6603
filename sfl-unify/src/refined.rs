//! The rules by which `refined` goes beyond amgu3.

use sharing_core::{OverBudget, Unions};
use smallvec::SmallVec;

use crate::VarSet;
use crate::equation::Equation;

/// The new groups of two linear sides: at most one group of either side alone, with any number
/// of the groups that meet both.
#[inline]
pub(crate) fn add_linear_unions<G: VarSet>(
    groups: &mut Unions<G>,
    equation: &Equation<'_, G>,
    left: &[G],
    right: &[G],
    free: &G,
    budget: usize,
) -> Result<(), OverBudget> {
    if equation.is_independent() {
        return groups.add_pairwise(left, right, free);
    }
    type Groups<G> = SmallVec<[G; 8]>;
    let (common, left): (Groups<G>, Groups<G>) = left
        .iter()
        .cloned()
        .partition(|group| equation.t.meets(group));
    let right: Groups<G> = right
        .iter()
        .filter(|group| !equation.s.meets(group))
        .cloned()
        .collect();
    groups.add_pairwise(&left, &right, free)?;
    let mut ends: Groups<G> = groups.iter().chain(&left).chain(&right).cloned().collect();
    ends.push(G::default());
    groups.add_pairwise(&ends, &Unions::closure(&common, free, budget)?, free)
}

/// For `x = t` with t no variable, whether the group meets var(t) \ {x}. A variable that is
/// left in x has an outermost occurrence, which cannot lie in x's own occurrence within t.
#[inline]
pub(crate) fn escapes_cycle<G: VarSet>(equation: &Equation<'_, G>, group: &G) -> bool {
    let (s, t) = (equation.s.term, equation.t.term);
    match (s.as_variable(), t.as_variable()) {
        (Some(x), None) if t.vars().contains(x) => group.intersects_twice(t.vars()),
        (None, Some(x)) if s.vars().contains(x) => group.intersects_twice(s.vars()),
        _ => true,
    }
}
