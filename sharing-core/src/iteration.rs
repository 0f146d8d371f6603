//! The sets as Rust's collections: `for`, `extend` and `collect`.

use std::iter::FusedIterator;

use crate::canonical::next_subset;
use crate::{Narrow, Packed, Sharing, Unions, VarSet, Wide};

/// The variables of a [`VarSet`], in ascending order.
#[derive(Clone, Debug)]
pub struct Variables<G> {
    set: G,
    next: usize,
    left: usize,
}

impl<G: VarSet> Iterator for Variables<G> {
    type Item = usize;

    fn next(&mut self) -> Option<usize> {
        self.left = self.left.checked_sub(1)?;
        let variable = (self.next..G::CAPACITY).find(|&variable| self.set.contains(variable))?;
        self.next = variable + 1;
        Some(variable)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.left, Some(self.left))
    }
}

impl<G: VarSet> ExactSizeIterator for Variables<G> {}

impl<G: VarSet> FusedIterator for Variables<G> {}

macro_rules! collection_of_variables {
    ($set:ty $(, $words:ident)?) => {
        impl<$(const $words: usize)?> IntoIterator for $set {
            type Item = usize;
            type IntoIter = Variables<$set>;

            fn into_iter(self) -> Self::IntoIter {
                Variables { left: self.len(), set: self, next: 0 }
            }
        }

        impl<$(const $words: usize)?> IntoIterator for &$set {
            type Item = usize;
            type IntoIter = Variables<$set>;

            fn into_iter(self) -> Self::IntoIter {
                <$set>::clone(self).into_iter()
            }
        }

        /// Panics if a variable is out of range. [`VarSet::insert`] gives an error instead.
        impl<$(const $words: usize)?> Extend<usize> for $set {
            fn extend<I: IntoIterator<Item = usize>>(&mut self, variables: I) {
                for variable in variables {
                    self.insert(variable).unwrap_or_else(|error| panic!("{error}"));
                }
            }
        }

        /// Panics if a variable is out of range. [`VarSet::from_variables`] gives an error instead.
        impl<$(const $words: usize)?> FromIterator<usize> for $set {
            fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
                let mut set = Self::default();
                set.extend(variables);
                set
            }
        }
    };
}

collection_of_variables!(Narrow);
collection_of_variables!(Packed<WORDS>, WORDS);
collection_of_variables!(Wide);

/// The non-empty members of a [`Sharing`], each once: its groups, then its cliques' subsets.
///
/// It is lazy, since a clique of n variables has 2ⁿ − 1. [`Sharing::members`] has a budget.
#[derive(Clone, Debug)]
pub struct Members<G: VarSet> {
    sharing: Sharing<G>,
    groups_done: usize,
    cliques_done: usize,
    /// The last subset of the present clique.
    subset: G,
}

impl<G: VarSet> Iterator for Members<G> {
    type Item = G;

    fn next(&mut self) -> Option<G> {
        if let Some(group) = self.sharing.groups.get(self.groups_done) {
            self.groups_done += 1;
            return Some(group.clone());
        }
        loop {
            let (earlier, rest) = self.sharing.cliques.split_at(self.cliques_done);
            if !next_subset(&mut self.subset, rest.first()?.singletons()) {
                self.cliques_done += 1;
            } else if !earlier.iter().any(|clique| self.subset.is_subset(clique)) {
                return Some(self.subset.clone());
            }
        }
    }
}

impl<G: VarSet> FusedIterator for Members<G> {}

impl<G: VarSet> IntoIterator for Sharing<G> {
    type Item = G;
    type IntoIter = Members<G>;

    fn into_iter(self) -> Members<G> {
        Members {
            sharing: self,
            groups_done: 0,
            cliques_done: 0,
            subset: G::default(),
        }
    }
}

impl<G: VarSet> IntoIterator for &Sharing<G> {
    type Item = G;
    type IntoIter = Members<G>;

    fn into_iter(self) -> Members<G> {
        self.clone().into_iter()
    }
}

impl<G: VarSet> Extend<G> for Sharing<G> {
    fn extend<I: IntoIterator<Item = G>>(&mut self, groups: I) {
        self.add(groups, []);
    }
}

impl<'a, G> IntoIterator for &'a Unions<G> {
    type Item = &'a G;
    type IntoIter = std::slice::Iter<'a, G>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}
