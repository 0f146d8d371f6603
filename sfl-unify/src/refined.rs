//! The rules by which `refined` goes beyond amgu3.
//!
//! Take a variable y that is left after `s = t`. Each of its occurrences in the unified tree lies
//! under one variable occurrence of s and one of t, and so links the two. These links form a
//! connected graph, or the unifier would not be most general, and the new group of y is the union
//! of the groups in that graph. A group *forks* in a side if its variable may occur there more than
//! once. Without a fork in t, the graph has at most one place whose group meets s alone, and the
//! same holds with the sides swapped. `docs/operators.md` has the rules in full.

use sharing_core::{OverBudget, Unions};
use smallvec::SmallVec;

use crate::equation::{Case, Equation, Operand};
use crate::{Side, State, VarSet};

/// Up to this many relevant groups, each subset of them is judged by itself.
const MAX_JUDGED: usize = 6;

/// Up to this many groups, a state is searched for those that cannot exist. The search is quadratic.
const MAX_SEARCHED: usize = 12;

impl<G: VarSet> State<G> {
    /// Drops each group that would leave a free variable with no group. A free variable is in
    /// exactly one, and two groups with a free variable in common never exist together.
    #[inline]
    pub(crate) fn drop_impossible_groups(&mut self) {
        let (groups, free) = (self.sharing.groups(), &self.free);
        if groups.len() > MAX_SEARCHED || !free.intersects_twice(free) {
            return;
        }
        // A variable that is the only free one of some group can always take that group.
        let mut tied = free.clone();
        for group in groups.iter().filter(|group| !group.intersects_twice(free)) {
            tied.difference_with(group);
        }
        if tied.is_empty() || !self.sharing.cliques().is_empty() {
            return;
        }
        let is_possible = |group: &&G| {
            let fits = |other: &&G| !other.intersects_within(group, free);
            let mut left = tied.difference(group);
            if !left.is_empty() {
                left.difference_with(&G::union_of(groups.iter().filter(fits)));
            }
            left.is_empty() || !group.intersects(free)
        };
        if !groups.iter().all(|group| is_possible(&group)) {
            self.sharing = groups.iter().filter(is_possible).cloned().collect();
            self.restore_invariants();
        }
    }
}

/// The new groups, and what they do to linearity.
pub(crate) struct Refined<'a, G> {
    pub state: &'a State<G>,
    pub equation: &'a Equation<'a, G>,
    pub groups: &'a mut Unions<G>,
    pub may_repeat: G,
    /// The union of the new groups whose run-time variable is just once in the unified term.
    pub once: G,
    /// The union of the other new groups.
    pub others: G,
}

impl<G: VarSet> Refined<'_, G> {
    /// Builds the new groups, unless there are too many relevant ones for the finer rules.
    #[inline]
    pub fn build(&mut self, relevant: &[G]) -> Result<bool, OverBudget> {
        let Equation { s, t, .. } = self.equation;
        match self.equation.case() {
            Case::Free if t.free => self.add_pairs(relevant, t, s)?,
            Case::Free => self.add_pairs(relevant, s, t)?,
            Case::BothLinear if self.equation.is_independent() => self.add_pairs(relevant, s, t)?,
            _ if relevant.len() <= MAX_JUDGED => self.add_subsets(relevant)?,
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// The variables of the equation that are linear after it, whatever they were before.
    #[inline]
    pub fn made_linear(&self) -> G {
        (self.once.difference(&self.others)).intersection(&self.equation.variables())
    }

    /// Whether a variable with this group may occur more than once in the term.
    #[inline]
    fn forks(&self, group: &G, side: &Operand<'_, G>) -> bool {
        let term = side.term;
        !side.linear
            && (group.intersects(term.repeated())
                || group.intersects_twice(term.vars())
                || !group
                    .intersection(term.vars())
                    .is_subset(&self.state.linear))
    }

    /// Where a group of `one` joins only one group of `other`: the side `one` is free, or both
    /// are linear and independent.
    #[inline]
    fn add_pairs(
        &mut self,
        relevant: &[G],
        one: &Operand<'_, G>,
        other: &Operand<'_, G>,
    ) -> Result<(), OverBudget> {
        let own_count = relevant.iter().filter(|group| one.meets(group)).count();
        self.groups
            .allow_pairs(own_count, relevant.len() - own_count)?;
        for own in relevant {
            if !one.meets(own) {
                continue;
            }
            // The free side is within the other one. It stays unbound only if it is the other one.
            let within = other.meets(own);
            if within && other.term.as_variable().is_some() {
                self.once.union_with(own);
                self.groups.insert(own.clone())?;
            }
            for partner in relevant {
                if one.meets(partner) || own.intersects_within(partner, &self.state.free) {
                    continue;
                }
                let union = own.union(partner);
                self.others.union_with(&union);
                self.groups.insert(union)?;
                if within || self.forks(partner, other) {
                    self.may_repeat.union_with(own);
                } else {
                    self.may_repeat.union_with(&own.intersection(partner));
                }
            }
        }
        Ok(())
    }

    /// Adds the union of each subset of `relevant` whose groups can form a connected graph.
    /// A subset is a mask of positions.
    fn add_subsets(&mut self, relevant: &[G]) -> Result<(), OverBudget> {
        let Equation { s, t, .. } = self.equation;
        let free = &self.state.free;
        let (mut in_s, mut in_t, mut forks_s, mut forks_t) = (0, 0, 0, 0);
        let (mut escapes, mut unique) = (0, 0);
        // Bit q says that no two groups of the subset q have a free variable in common.
        let mut compatible: u64 = 1;
        for (position, group) in relevant.iter().enumerate() {
            let bit = |condition: bool| usize::from(condition) << position;
            in_s |= bit(s.meets(group));
            in_t |= bit(t.meets(group));
            forks_s |= bit(self.forks(group, s));
            forks_t |= bit(self.forks(group, t));
            escapes |= bit(escapes_cycle(self.equation, group));
            unique |= bit(group.intersects(free));
            let mut partners = compatible;
            for (earlier, other) in relevant[..position].iter().enumerate() {
                if group.intersects_within(other, free) {
                    partners &= SUBSETS_WITHOUT[earlier];
                }
            }
            compatible |= partners << (1 << position);
        }
        let (only_s, only_t, common) = (in_s & !in_t, in_t & !in_s, in_s & in_t);

        // The groups that may take more than one place in a graph.
        let mut recurring = 0;
        for subset in positions(compatible & !1) {
            let mut may_recur = common;
            may_recur |= if subset & forks_t != 0 { only_s } else { 0 };
            may_recur |= if subset & forks_s != 0 { only_t } else { 0 };
            let several = |groups: usize| groups & groups.wrapping_sub(1) != 0;
            let single = subset & !may_recur;
            let connected = subset & in_s != 0
                && subset & in_t != 0
                && !several(single & in_s)
                && !several(single & in_t);
            if !connected || subset & escapes == 0 {
                continue;
            }
            let mut union = G::default();
            for group in positions(subset as u64).map(|position| &relevant[position]) {
                self.may_repeat.union_with(&union.intersection(group));
                union.union_with(group);
            }
            if several(subset) || subset & unique == 0 {
                recurring |= subset & may_recur;
                self.others.union_with(&union);
            } else if outnumbers(&union, s.term, subset & forks_t != 0)
                || outnumbers(&union, t.term, subset & forks_s != 0)
            {
                // One variable alone in its graph stays unbound, so it is as often in s as in t.
                continue;
            } else if subset & forks_s & forks_t == 0 {
                self.once.union_with(&union);
            } else {
                self.others.union_with(&union);
            }
            self.groups.insert(union)?;
        }
        for position in positions(recurring as u64) {
            self.may_repeat.union_with(&relevant[position]);
        }
        Ok(())
    }
}

/// For each position, the subsets that lack it: bit q is set if the mask q has not that bit.
const SUBSETS_WITHOUT: [u64; MAX_JUDGED - 1] = [
    0x5555_5555_5555_5555,
    0x3333_3333_3333_3333,
    0x0f0f_0f0f_0f0f_0f0f,
    0x00ff_00ff_00ff_00ff,
    0x0000_ffff_0000_ffff,
];

/// The bits that are set, lowest first.
#[inline]
fn positions(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = mask.trailing_zeros() as usize;
        mask &= mask.checked_sub(1)?;
        Some(lowest)
    })
}

/// Whether the group's variable is surely more often in `term` than in the other side.
#[inline]
fn outnumbers<G: VarSet>(group: &G, term: &Side<G>, forks_in_other: bool) -> bool {
    !forks_in_other && group.intersects_twice(term.vars())
}

/// The new groups of two linear sides, however many groups are relevant: at most one group of
/// either side alone, with any number of those that meet both.
pub(crate) fn add_linear_unions<G: VarSet>(
    groups: &mut Unions<G>,
    equation: &Equation<'_, G>,
    left: &[G],
    right: &[G],
    free: &G,
    budget: usize,
) -> Result<(), OverBudget> {
    type Groups<G> = SmallVec<[G; 16]>;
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
        (Some(_), None) => !group.intersection(t.vars()).is_subset(s.vars()),
        (None, Some(_)) => !group.intersection(s.vars()).is_subset(t.vars()),
        _ => true,
    }
}
