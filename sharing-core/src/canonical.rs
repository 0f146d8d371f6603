//! Restoring the canonical form of a [`Sharing`].

use std::borrow::Borrow;

use smallvec::{Array, SmallVec};

use crate::{Sharing, VarSet, list};

/// The least size of a stored clique. A smaller one is cheaper as plain groups.
pub(crate) const MIN_CLIQUE: usize = 4;

/// The members of the smallest clique.
const MIN_CLIQUE_GROUPS: usize = (1 << MIN_CLIQUE) - 1;

/// No clique larger than this is spelled out, whatever the budget.
const MAX_SPELLED_OUT: usize = 24;

/// The number of non-empty subsets, if they are few enough to list.
pub(crate) fn subset_count<G: VarSet>(set: &G) -> Option<usize> {
    let size = set.len();
    (size <= MAX_SPELLED_OUT).then(|| (1 << size) - 1)
}

/// Adds one to `subset`, as a binary number with these digits. After the last subset it is empty,
/// and this is false.
#[inline]
pub(crate) fn next_subset<G: VarSet>(
    subset: &mut G,
    digits: impl IntoIterator<Item = impl Borrow<G>>,
) -> bool {
    for digit in digits {
        if !subset.intersects(digit.borrow()) {
            subset.union_with(digit.borrow());
            return true;
        }
        subset.difference_with(digit.borrow());
    }
    false
}

/// Visits the non-empty subsets in ascending order.
pub(crate) fn for_each_subset<G: VarSet>(set: &G, mut visit: impl FnMut(&G)) {
    let digits: SmallVec<[G; 12]> = set.singletons().collect();
    let mut subset = G::default();
    while next_subset(&mut subset, &digits) {
        visit(&subset);
    }
}

/// Sorts the sets, and keeps those that lie in no other.
pub(crate) fn keep_maximal<G: VarSet, A: Array<Item = G>>(sets: &mut SmallVec<A>) {
    sets.sort_unstable_by(|a, b| b.cmp(a));
    let mut kept = 0;
    for index in 0..sets.len() {
        if !sets[..kept]
            .iter()
            .any(|larger| sets[index].is_subset(larger))
        {
            sets.swap(kept, index);
            kept += 1;
        }
    }
    sets.truncate(kept);
    sets.reverse();
}

impl<G: VarSet> Sharing<G> {
    /// Restores the invariant, given only that no group is empty.
    #[inline]
    pub(crate) fn canonicalise(&mut self) {
        if self.cliques.is_empty() && self.groups.len() < MIN_CLIQUE_GROUPS {
            list::sort_distinct(&mut self.groups);
        } else {
            self.canonicalise_with_cliques();
        }
    }

    fn canonicalise_with_cliques(&mut self) {
        keep_maximal(&mut self.cliques);
        let groups = &mut self.groups;
        self.cliques.retain(|clique| {
            let large = clique.len() >= MIN_CLIQUE;
            if !large {
                for_each_subset(clique, |subset| groups.push(subset.clone()));
            }
            large
        });
        self.drop_covered_groups();
        list::sort_distinct(&mut self.groups);
        if self.find_cliques() {
            keep_maximal(&mut self.cliques);
            self.drop_covered_groups();
        }
    }

    fn drop_covered_groups(&mut self) {
        let cliques = &self.cliques;
        if !cliques.is_empty() {
            list::retain(&mut self.groups, |group| {
                !cliques.iter().any(|clique| group.is_subset(clique))
            });
        }
    }

    /// Adds as a clique each large group whose subsets are all members, and says whether there
    /// was one. A group is *full* if it is full without any one variable; subsets come first.
    fn find_cliques(&mut self) -> bool {
        let is_large = |group: &G| group.has_at_least(MIN_CLIQUE);
        let Some(last_large) = self.groups.iter().rposition(is_large) else {
            return false;
        };
        let candidates = &self.groups[..=last_large];
        let mut alone = G::union_of(&self.cliques);
        for group in candidates {
            alone.union_if(group, !group.intersects_twice(group));
        }
        let may_be_full = |group: &G| is_large(group) && group.is_subset(&alone);
        let Some(last) = candidates.iter().rposition(may_be_full) else {
            return false;
        };
        let mut full: SmallVec<[G; 32]> = SmallVec::new();
        for group in &self.groups[..=last] {
            let is_full = group.is_subset(&alone)
                && group.iter().all(|variable| {
                    let mut smaller = group.clone();
                    smaller.remove(variable);
                    smaller.is_empty()
                        || self.in_clique(&smaller)
                        || full.binary_search(&smaller).is_ok()
                });
            if is_full {
                full.push(group.clone());
            }
        }
        full.retain(|group| group.len() >= MIN_CLIQUE);
        let found = !full.is_empty();
        self.cliques.extend(full);
        found
    }
}
