//! Sets of up to 64 variables.

use std::fmt;

use smallvec::{Array, SmallVec};

use crate::var_set::Sealed;
use crate::{Error, VarSet};

/// A set of variables below 64, in one machine word. It never allocates.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Narrow(u64);

impl Narrow {
    /// The set that has variable `n` where `bits` has bit `n`.
    #[inline]
    pub const fn from_bits(bits: u64) -> Self {
        Self(bits)
    }

    /// The word that has bit `n` where the set has variable `n`.
    #[inline]
    pub const fn bits(self) -> u64 {
        self.0
    }
}

/// The variable's bit, or no bit if it is out of range.
#[inline]
fn bit(variable: usize) -> u64 {
    if variable < Narrow::CAPACITY {
        1 << variable
    } else {
        0
    }
}

impl Sealed for Narrow {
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
        self.0 |= if condition { other.0 } else { 0 };
    }

    #[inline]
    fn has_at_least(&self, count: usize) -> bool {
        count == 0 || (1..count).fold(self.0, |rest, _| rest & rest.wrapping_sub(1)) != 0
    }
}

impl VarSet for Narrow {
    const CAPACITY: usize = 64;

    #[inline]
    fn insert(&mut self, variable: usize) -> Result<(), Error> {
        if variable >= Self::CAPACITY {
            return Err(Error::OutOfRange {
                variable,
                capacity: Self::CAPACITY,
            });
        }
        self.0 |= 1 << variable;
        Ok(())
    }

    #[inline]
    fn remove(&mut self, variable: usize) {
        self.0 &= !bit(variable);
    }

    #[inline]
    fn contains(&self, variable: usize) -> bool {
        self.0 & bit(variable) != 0
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.0 == 0
    }

    #[inline]
    fn len(&self) -> usize {
        self.0.count_ones() as usize
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest.checked_sub(1)?;
            Some(lowest)
        })
    }

    #[inline]
    fn from_word(word: u64) -> Self {
        Self(word)
    }

    #[inline]
    fn to_word(&self) -> Option<u64> {
        Some(self.0)
    }

    #[inline]
    fn union_with(&mut self, other: &Self) {
        self.0 |= other.0;
    }

    #[inline]
    fn intersect_with(&mut self, other: &Self) {
        self.0 &= other.0;
    }

    #[inline]
    fn difference_with(&mut self, other: &Self) {
        self.0 &= !other.0;
    }

    #[inline]
    fn intersects(&self, other: &Self) -> bool {
        self.0 & other.0 != 0
    }

    #[inline]
    fn intersects_twice(&self, other: &Self) -> bool {
        let common = self.0 & other.0;
        common & common.wrapping_sub(1) != 0
    }

    #[inline]
    fn intersects_within(&self, other: &Self, within: &Self) -> bool {
        self.0 & other.0 & within.0 != 0
    }

    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.0 & !other.0 == 0
    }
}

impl fmt::Display for Narrow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.named(|variable| variable), f)
    }
}

impl fmt::Debug for Narrow {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
