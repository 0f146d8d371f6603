//! Widening to cliques, after Navas, Bueno and Hermenegildo (2006).

use std::ops::{BitOr, BitOrAssign};

use smallvec::SmallVec;

use crate::canonical::{MIN_CLIQUE, keep_maximal};
use crate::{Sharing, VarSet};

/// Whether an operation gave up precision to stay within its budget. `|` combines outcomes.
///
/// A widened result is still sound: it has every member of the exact one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Outcome {
    widened: bool,
}

impl Outcome {
    /// Nothing was given up.
    pub const EXACT: Self = Self { widened: false };

    /// Precision may have been given up.
    pub const WIDENED: Self = Self { widened: true };

    /// [`WIDENED`](Self::WIDENED) if the condition holds, and otherwise [`EXACT`](Self::EXACT).
    #[inline]
    pub const fn widened_if(widened: bool) -> Self {
        Self { widened }
    }

    /// Whether precision may have been given up.
    #[inline]
    pub const fn widened(self) -> bool {
        self.widened
    }
}

impl BitOr for Outcome {
    type Output = Self;

    #[inline]
    fn bitor(self, other: Self) -> Self {
        Self::widened_if(self.widened || other.widened)
    }
}

impl BitOrAssign for Outcome {
    #[inline]
    fn bitor_assign(&mut self, other: Self) {
        *self = *self | other;
    }
}

/// A clique costs more to handle than a group, so a budget allows this many times fewer of them.
const CLIQUE_COST: usize = 8;

type Sets<G> = SmallVec<[G; 8]>;

fn maximal<'a, G: VarSet>(sets: impl Iterator<Item = &'a G>) -> Sets<G> {
    let mut sets = sets.cloned().collect();
    keep_maximal(&mut sets);
    sets
}

impl<G: VarSet> Sharing<G> {
    /// What the set counts against a budget.
    #[inline]
    fn cost(&self) -> usize {
        self.groups.len() + CLIQUE_COST * self.cliques.len()
    }

    /// Trades groups for cliques, towards at most `budget` groups beyond one for each variable.
    /// A clique counts as eight groups.
    ///
    /// Variables that no chain of groups connects stay independent, so a set of many small
    /// islands stays past that bound, with up to seven groups for every three variables.
    #[inline]
    pub fn widen(&mut self, budget: usize) -> Outcome {
        if self.cost() <= budget {
            Outcome::EXACT
        } else {
            self.widen_islands(budget)
        }
    }

    #[cold]
    fn widen_islands(&mut self, budget: usize) -> Outcome {
        let limit = budget.saturating_add(self.variables().len());
        let mut outcome = Outcome::EXACT;
        if self.cost() <= limit {
            return outcome;
        }
        let mut islands = self.islands();
        islands.retain(|island| island.len() >= MIN_CLIQUE && !self.in_clique(island));
        islands.sort_by_cached_key(|island| {
            std::cmp::Reverse(
                self.entries()
                    .filter(|entry| entry.intersects(island))
                    .count(),
            )
        });
        for island in islands {
            // The maximal groups as cliques still say which pairs are independent.
            let cliques = maximal(self.entries().filter(|entry| entry.intersects(&island)));
            if CLIQUE_COST * cliques.len() <= budget {
                self.add([], cliques);
            }
            if self.cost() > limit {
                self.add([], [island]);
            }
            outcome = Outcome::WIDENED;
            if self.cost() <= limit {
                break;
            }
        }
        outcome
    }

    /// The widening ∇ of a fixpoint iteration: adds the members of `next`, and lets the variables
    /// that chains of groups connect with a new member share in every way.
    ///
    /// Over n variables, a set changes by this at most 2n times.
    pub fn extrapolate(&mut self, next: &Self) -> Outcome {
        let groups = next.groups.iter().filter(|group| !self.contains(group));
        let cliques = next.cliques.iter().filter(|clique| !self.in_clique(clique));
        let grown = G::union_of(groups.chain(cliques));
        if grown.is_empty() {
            return Outcome::EXACT;
        }
        self.union_with(next);
        let mut islands = self.islands();
        islands.retain(|island| island.intersects(&grown) && !self.contains_all_subsets(island));
        let outcome = Outcome::widened_if(!islands.is_empty());
        self.add([], islands);
        outcome
    }

    /// The largest sets of variables that chains of members connect.
    fn islands(&self) -> Vec<G> {
        let mut islands: Vec<G> = Vec::new();
        for entry in self.entries() {
            let mut joined = entry.clone();
            for island in islands.extract_if(.., |island| island.intersects(entry)) {
                joined.union_with(&island);
            }
            islands.push(joined);
        }
        islands
    }

    /// Cliques that hold the union of any subset of a `left` set with any subset of a `right` set:
    /// one for each pair of maximal sets or, if those pass the budget, a single one.
    pub fn cover_pairs<'a>(
        left: impl Iterator<Item = &'a G>,
        right: impl Iterator<Item = &'a G>,
        budget: usize,
    ) -> Self {
        let (left, right) = (maximal(left), maximal(right));
        if left.len().saturating_mul(right.len()) > budget / CLIQUE_COST {
            return Self::new([], [G::union_of(left.iter().chain(&right))]);
        }
        Self::new(
            [],
            left.iter().flat_map(|a| right.iter().map(|b| a.union(b))),
        )
    }
}
