//! Sets of variables in a fixed number of words.

use std::cmp::Ordering;
use std::fmt;

use fixedbitset::FixedBitSet;
use smallvec::{Array, SmallVec};

use crate::var_set::Sealed;
use crate::{Error, Narrow, VarSet};

/// A set of variables below 64 × `WORDS`. It never allocates.
///
/// A list of such groups is one flat array of words, and an operation is a loop of fixed length,
/// which the compiler turns into vector instructions.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Packed<const WORDS: usize>([u64; WORDS]);

impl<const WORDS: usize> Packed<WORDS> {
    #[inline]
    fn combined(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self(std::array::from_fn(|at| combine(self.0[at], other.0[at])))
    }

    /// The bits that are set in some word, and those that are set in more than one.
    #[inline]
    fn folded(&self) -> (u64, u64) {
        (self.0.iter()).fold((0, 0), |(once, twice), word| {
            (once | word, twice | once & word)
        })
    }
}

impl<const WORDS: usize> Default for Packed<WORDS> {
    #[inline]
    fn default() -> Self {
        const { assert!(WORDS > 0, "a set needs a word") };
        Self([0; WORDS])
    }
}

impl<const WORDS: usize> Sealed for Packed<WORDS> {
    #[inline]
    fn clone_list<A: Array<Item = Self>>(list: &SmallVec<A>) -> SmallVec<A> {
        SmallVec::from_slice(list)
    }

    #[inline]
    fn shift(list: &mut [Self], from: usize, to: usize) {
        list[to] = list[from];
    }

    #[inline]
    fn union_if(&mut self, other: &Self, condition: bool) {
        let mask = u64::from(condition).wrapping_neg();
        *self = self.combined(other, |a, b| a | b & mask);
    }

    #[inline]
    fn has_at_least(&self, count: usize) -> bool {
        // Folded into one word, the variables are as many unless two fall on one bit.
        match self.folded() {
            (folded, 0) => Narrow::from_bits(folded).has_at_least(count),
            _ => self.len() >= count,
        }
    }
}

impl<const WORDS: usize> VarSet for Packed<WORDS> {
    const CAPACITY: usize = 64 * WORDS;

    #[inline]
    fn insert(&mut self, variable: usize) -> Result<(), Error> {
        let word = self.0.get_mut(variable / 64).ok_or(Error::OutOfRange {
            variable,
            capacity: Self::CAPACITY,
        })?;
        *word |= 1 << (variable % 64);
        Ok(())
    }

    #[inline]
    fn remove(&mut self, variable: usize) {
        if let Some(word) = self.0.get_mut(variable / 64) {
            *word &= !(1 << (variable % 64));
        }
    }

    #[inline]
    fn contains(&self, variable: usize) -> bool {
        (self.0.get(variable / 64)).is_some_and(|word| word >> (variable % 64) & 1 == 1)
    }

    /// It has no early exit, so that it compiles to vector instructions.
    #[inline]
    fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |all, word| all | word) == 0
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut index, mut rest) = (0, self.0[0]);
        std::iter::from_fn(move || {
            while rest == 0 {
                rest = *self.0.get(index + 1)?;
                index += 1;
            }
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest - 1;
            Some(64 * index + lowest)
        })
    }

    #[inline]
    fn from_word(word: u64) -> Self {
        let mut set = Self::default();
        set.0[0] = word;
        set
    }

    #[inline]
    fn to_word(&self) -> Option<u64> {
        (self.0[1..].iter().all(|&word| word == 0)).then_some(self.0[0])
    }

    #[inline]
    fn union_with(&mut self, other: &Self) {
        *self = self.combined(other, |a, b| a | b);
    }

    #[inline]
    fn intersect_with(&mut self, other: &Self) {
        *self = self.combined(other, |a, b| a & b);
    }

    #[inline]
    fn difference_with(&mut self, other: &Self) {
        *self = self.combined(other, |a, b| a & !b);
    }

    #[inline]
    fn intersects(&self, other: &Self) -> bool {
        !self.intersection(other).is_empty()
    }

    #[inline]
    fn intersects_twice(&self, other: &Self) -> bool {
        let (folded, overlap) = self.intersection(other).folded();
        folded & folded.wrapping_sub(1) | overlap != 0
    }

    #[inline]
    fn intersects_within(&self, other: &Self, within: &Self) -> bool {
        self.intersection(other).intersects(within)
    }

    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.difference(other).is_empty()
    }
}

impl<const WORDS: usize> Ord for Packed<WORDS> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (other < self).cmp(&(self < other))
    }
}

impl<const WORDS: usize> PartialOrd for Packed<WORDS> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    /// The borrow of a subtraction, which takes no branch.
    #[inline]
    fn lt(&self, other: &Self) -> bool {
        (self.0.iter().zip(other.0)).fold(false, |borrow, (&ours, theirs)| {
            u128::from(ours) < u128::from(theirs) + u128::from(borrow)
        })
    }
}

impl<const WORDS: usize> From<Narrow> for Packed<WORDS> {
    #[inline]
    fn from(set: Narrow) -> Self {
        Self::from_word(set.bits())
    }
}

impl<const WORDS: usize> TryFrom<&FixedBitSet> for Packed<WORDS> {
    type Error = Error;

    /// The set that has variable `n` where `bits` has bit `n`, unless one is out of range.
    fn try_from(bits: &FixedBitSet) -> Result<Self, Error> {
        Self::from_variables(bits.ones())
    }
}

impl<const WORDS: usize> From<&Packed<WORDS>> for FixedBitSet {
    fn from(set: &Packed<WORDS>) -> Self {
        set.iter().collect()
    }
}

impl<const WORDS: usize> fmt::Display for Packed<WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.named(|variable| variable), f)
    }
}

impl<const WORDS: usize> fmt::Debug for Packed<WORDS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
