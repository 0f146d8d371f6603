//! The working set in which closures and pairwise unions are built.

use std::hash::BuildHasher;
use std::ops::Deref;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};
use smallvec::SmallVec;

use crate::{OverBudget, VarSet, list};

/// Up to this many groups, a scan finds a duplicate sooner than a hash table.
const SCAN_LIMIT: usize = 32;

/// The groups that a new hash table has room for, since growing one costs more than the room.
const TABLE_CAPACITY: usize = 256;

/// The pairs that one pairwise union may try, for each group of the budget.
const PAIRS_PER_GROUP: usize = 32;

/// Distinct groups, in the order in which they came, that refuse to outgrow a budget.
///
/// This is the exact layer under [`Sharing`](crate::Sharing), for writing operators: it knows no
/// cliques, and reports [`OverBudget`] where `Sharing` would widen. It dereferences to a slice.
/// Pass an empty set as `free` for the plain ⊎ and *.
#[derive(Clone, Debug)]
pub struct Unions<G> {
    groups: SmallVec<[G; 16]>,
    /// Positions in `groups`, by hash; built when the groups first pass `SCAN_LIMIT`.
    index: Option<Box<(HashTable<usize>, DefaultHashBuilder)>>,
    budget: usize,
}

impl<G: VarSet> Unions<G> {
    /// An empty set that may grow to `budget` groups.
    #[inline]
    pub fn new(budget: usize) -> Self {
        Self {
            groups: SmallVec::new(),
            index: None,
            budget,
        }
    }

    /// Adds a group that is known to be new, outside the budget.
    #[inline]
    pub(crate) fn push_distinct(&mut self, group: G) {
        self.groups.push(group);
    }

    /// Puts the groups in ascending order.
    pub fn sort(&mut self) {
        self.groups.sort_unstable();
        self.index = None;
    }

    /// Adds a group, and says whether it was new.
    ///
    /// # Errors
    /// If it is new, and the budget is used up.
    #[inline]
    pub fn insert(&mut self, group: G) -> Result<bool, OverBudget> {
        if self.groups.len() > SCAN_LIMIT {
            return self.insert_hashed(group);
        }
        // Without an early exit, the compiler compares several words at once.
        if self
            .groups
            .iter()
            .fold(false, |found, other| found | (*other == group))
        {
            return Ok(false);
        }
        if self.groups.len() >= self.budget {
            return Err(OverBudget);
        }
        self.groups.push(group);
        Ok(true)
    }

    fn insert_hashed(&mut self, group: G) -> Result<bool, OverBudget> {
        let groups = self.groups.as_slice();
        let (table, hasher) = &mut **self.index.get_or_insert_with(|| {
            Box::new((
                HashTable::with_capacity(self.budget.min(TABLE_CAPACITY)),
                DefaultHashBuilder::default(),
            ))
        });
        let hash_at = |position: &usize| hasher.hash_one(&groups[*position]);
        for position in table.len()..groups.len() {
            table.insert_unique(hash_at(&position), position, hash_at);
        }
        let same = |position: &usize| groups[*position] == group;
        match table.entry(hasher.hash_one(&group), same, hash_at) {
            Entry::Occupied(_) => Ok(false),
            Entry::Vacant(_) if groups.len() >= self.budget => Err(OverBudget),
            Entry::Vacant(entry) => {
                entry.insert(groups.len());
                self.groups.push(group);
                Ok(true)
            }
        }
    }

    /// Keeps the groups that `keep` accepts.
    #[inline]
    pub fn retain(&mut self, mut keep: impl FnMut(&G) -> bool) {
        list::retain(&mut self.groups, |group| keep(group));
        self.index = None;
    }

    /// Checks, before a loop over pairs, that it is short enough.
    ///
    /// # Errors
    /// If there are more than 32 pairs for each group of the budget.
    #[inline]
    pub fn allow_pairs(&self, left: usize, right: usize) -> Result<(), OverBudget> {
        let allowed = self.budget.saturating_mul(PAIRS_PER_GROUP);
        if left.saturating_mul(right) > allowed {
            Err(OverBudget)
        } else {
            Ok(())
        }
    }

    /// Adds `left ⊎_F right` (Definition 4.2): the union of each pair of groups that are equal,
    /// or have no variable of `free` in common.
    ///
    /// # Errors
    /// If the groups outgrow the budget, or there are [too many pairs](Self::allow_pairs).
    #[inline]
    pub fn add_pairwise(&mut self, left: &[G], right: &[G], free: &G) -> Result<(), OverBudget> {
        self.allow_pairs(left.len(), right.len())?;
        for a in left {
            for b in right {
                if !a.intersects_within(b, free) || a == b {
                    self.insert(a.union(b))?;
                }
            }
        }
        Ok(())
    }

    /// `groups^{*_F}` (Definition 4.2): the unions of groups that have no variable of `free` in
    /// common. It is fastest when the groups are in ascending order.
    ///
    /// # Errors
    /// If the closure outgrows the budget.
    #[inline]
    pub fn closure(groups: &[G], free: &G, budget: usize) -> Result<Self, OverBudget> {
        let mut closed = Self::new(budget);
        for group in groups {
            let before = closed.len();
            // A group that is a union of earlier ones brings nothing new.
            if closed.insert(group.clone())? {
                for position in 0..before {
                    let earlier = &closed.groups[position];
                    if !earlier.intersects_within(group, free) {
                        closed.insert(earlier.union(group))?;
                    }
                }
            }
        }
        Ok(closed)
    }
}

impl<G> Deref for Unions<G> {
    type Target = [G];

    #[inline]
    fn deref(&self) -> &[G] {
        &self.groups
    }
}
