//! Sets of any practical number of variables.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use fixedbitset::FixedBitSet;
use smallvec::{Array, SmallVec};

use crate::var_set::Sealed;
use crate::{Error, Narrow, VarSet};

/// Growing in steps gives most sets of a state one length, so unions seldom reallocate.
const GROWTH_STEP: usize = 256;

/// A set of variables below 2²⁰, on the heap. It grows as variables are added.
///
/// Equality, order and hash depend on the variables alone, never on how far a set has grown.
#[derive(Clone, Default)]
pub struct Wide(FixedBitSet);

impl Wide {
    /// The words up to the last one that holds a variable.
    #[inline]
    fn words(&self) -> &[usize] {
        let words = self.0.as_slice();
        &words[..words
            .iter()
            .rposition(|&word| word != 0)
            .map_or(0, |last| last + 1)]
    }

    /// The words of the intersection.
    #[inline]
    fn common<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = usize> + 'a {
        self.0
            .as_slice()
            .iter()
            .zip(other.0.as_slice())
            .map(|(a, b)| a & b)
    }
}

impl Sealed for Wide {
    fn clone_list<A: Array<Item = Self>>(list: &SmallVec<A>) -> SmallVec<A> {
        list.clone()
    }
}

impl VarSet for Wide {
    const CAPACITY: usize = 1 << 20;

    #[inline]
    fn insert(&mut self, variable: usize) -> Result<(), Error> {
        if variable >= Self::CAPACITY {
            return Err(Error::OutOfRange {
                variable,
                capacity: Self::CAPACITY,
            });
        }
        self.0.grow((variable + 1).next_multiple_of(GROWTH_STEP));
        self.0.insert(variable);
        Ok(())
    }

    #[inline]
    fn remove(&mut self, variable: usize) {
        if self.0.contains(variable) {
            self.0.remove(variable);
        }
    }

    #[inline]
    fn contains(&self, variable: usize) -> bool {
        self.0.contains(variable)
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0.is_clear()
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.count_ones(..)
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        self.0.ones()
    }

    #[inline]
    fn from_word(word: u64) -> Self {
        let mut set = FixedBitSet::with_capacity(GROWTH_STEP);
        set.extend(Narrow::from_bits(word).iter());
        Self(set)
    }

    #[inline]
    fn to_word(&self) -> Option<u64> {
        self.iter().try_fold(0, |word, variable| {
            (variable < 64).then(|| word | 1 << variable)
        })
    }

    #[inline]
    fn union_with(&mut self, other: &Self) {
        self.0.union_with(&other.0);
    }

    #[inline]
    fn intersect_with(&mut self, other: &Self) {
        self.0.intersect_with(&other.0);
    }

    #[inline]
    fn difference_with(&mut self, other: &Self) {
        self.0.difference_with(&other.0);
    }

    #[inline]
    fn intersects(&self, other: &Self) -> bool {
        !self.0.is_disjoint(&other.0)
    }

    #[inline]
    fn intersects_twice(&self, other: &Self) -> bool {
        let mut words = self.common(other).filter(|&word| word != 0);
        words
            .next()
            .is_some_and(|first| !first.is_power_of_two() || words.next().is_some())
    }

    #[inline]
    fn intersects_within(&self, other: &Self, within: &Self) -> bool {
        self.common(other)
            .zip(within.0.as_slice())
            .any(|(a, b)| a & b != 0)
    }

    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.0.is_subset(&other.0)
    }
}

impl PartialEq for Wide {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.words() == other.words()
    }
}

impl Eq for Wide {}

impl Ord for Wide {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.words(), other.words());
        ours.len()
            .cmp(&theirs.len())
            .then_with(|| ours.iter().rev().cmp(theirs.iter().rev()))
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Wide {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.words().hash(state);
    }
}

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::notation::write_set(f, self.iter())
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
