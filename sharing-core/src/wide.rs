//! Sets of up to 2²⁰ variables.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use fixedbitset::FixedBitSet;
use smallvec::{Array, SmallVec};

use crate::var_set::Sealed;
use crate::{Error, Narrow, Packed, VarSet};

/// What a set holds in place: two vector registers on any 64-bit target.
type Low = Packed<4>;

/// The first variable that needs the heap.
const INLINE: usize = Low::CAPACITY;

/// A set of variables below 2²⁰.
///
/// Those below 256 lie in the set itself, as in a [`Packed`], and only the others are on the heap.
/// Equality, order and hash depend on the variables alone.
#[derive(Default)]
pub struct Wide {
    low: Low,
    /// The variables from `INLINE` on, less `INLINE`. It is never an empty set.
    high: Option<Box<FixedBitSet>>,
}

impl Wide {
    /// The words of `high`, up to the last one that holds a variable.
    fn high_words(&self) -> &[usize] {
        let words = self.high.as_deref().map_or(&[][..], FixedBitSet::as_slice);
        let last = words.iter().rposition(|&word| word != 0);
        &words[..last.map_or(0, |last| last + 1)]
    }

    /// The parts on the heap, if both sets have one.
    #[inline]
    fn both_high<'a>(&'a self, other: &'a Self) -> Option<(&'a FixedBitSet, &'a FixedBitSet)> {
        Some((self.high.as_deref()?, other.high.as_deref()?))
    }

    /// Changes the part on the heap, and drops it if that leaves it empty.
    #[cold]
    fn change_high(&mut self, change: impl FnOnce(&mut FixedBitSet)) {
        change(self.high.get_or_insert_default());
        self.high.take_if(|high| high.is_clear());
    }

    #[cold]
    fn cmp_high(&self, other: &Self) -> Ordering {
        let (ours, theirs) = (self.high_words(), other.high_words());
        (ours.len().cmp(&theirs.len())).then_with(|| ours.iter().rev().cmp(theirs.iter().rev()))
    }
}

/// Keeps the work on the heap out of the loops over groups.
#[cold]
#[inline(never)]
fn rarely<T>(work: impl FnOnce() -> T) -> T {
    work()
}

/// The words of the intersection.
fn common<'a>(a: &'a FixedBitSet, b: &'a FixedBitSet) -> impl Iterator<Item = usize> + 'a {
    a.as_slice().iter().zip(b.as_slice()).map(|(a, b)| a & b)
}

impl Clone for Wide {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            low: self.low,
            high: self.high.as_ref().map(|high| rarely(|| high.clone())),
        }
    }
}

impl Sealed for Wide {
    #[inline]
    fn clone_list<A: Array<Item = Self>>(list: &SmallVec<A>) -> SmallVec<A> {
        if list.len() > A::size() {
            SmallVec::from_vec(list.to_vec())
        } else {
            list.clone()
        }
    }

    #[inline]
    fn shift(list: &mut [Self], from: usize, to: usize) {
        if list[from].high.is_none() && list[to].high.is_none() {
            list[to].low = list[from].low;
        } else {
            rarely(|| list.swap(from, to));
        }
    }

    #[inline]
    fn union_if(&mut self, other: &Self, condition: bool) {
        self.low.union_if(&other.low, condition);
        if let Some(theirs) = &other.high
            && condition
        {
            self.change_high(|ours| ours.union_with(theirs));
        }
    }

    #[inline]
    fn has_at_least(&self, count: usize) -> bool {
        if self.high.is_none() {
            self.low.has_at_least(count)
        } else {
            self.len() >= count
        }
    }
}

impl VarSet for Wide {
    const CAPACITY: usize = 1 << 20;

    #[inline]
    fn insert(&mut self, variable: usize) -> Result<(), Error> {
        if variable < INLINE {
            self.low.insert(variable)?;
        } else if variable < Self::CAPACITY {
            self.change_high(|high| high.grow_and_insert(variable - INLINE));
        } else {
            return Err(Error::OutOfRange {
                variable,
                capacity: Self::CAPACITY,
            });
        }
        Ok(())
    }

    #[inline]
    fn remove(&mut self, variable: usize) {
        if variable < INLINE {
            self.low.remove(variable);
        } else if self.contains(variable) {
            self.change_high(|high| high.remove(variable - INLINE));
        }
    }

    #[inline]
    fn contains(&self, variable: usize) -> bool {
        if variable < INLINE {
            self.low.contains(variable)
        } else {
            (self.high.as_ref()).is_some_and(|high| high.contains(variable - INLINE))
        }
    }

    #[inline]
    fn is_empty(&self) -> bool {
        self.low.is_empty() && self.high.is_none()
    }

    #[inline]
    fn len(&self) -> usize {
        self.low.len() + self.high.as_ref().map_or(0, |high| high.count_ones(..))
    }

    #[inline]
    fn iter(&self) -> impl Iterator<Item = usize> + '_ {
        let (mut low, mut high) = (self.low.iter(), self.high.as_ref().map(|high| high.ones()));
        std::iter::from_fn(move || low.next().or_else(|| Some(INLINE + high.as_mut()?.next()?)))
    }

    #[inline]
    fn from_word(word: u64) -> Self {
        Self {
            low: Low::from_word(word),
            high: None,
        }
    }

    #[inline]
    fn to_word(&self) -> Option<u64> {
        self.low.to_word().filter(|_| self.high.is_none())
    }

    #[inline]
    fn union_with(&mut self, other: &Self) {
        self.low.union_with(&other.low);
        if let Some(theirs) = &other.high {
            self.change_high(|ours| ours.union_with(theirs));
        }
    }

    #[inline]
    fn intersect_with(&mut self, other: &Self) {
        self.low.intersect_with(&other.low);
        if self.high.is_some() {
            self.change_high(|ours| match &other.high {
                Some(theirs) => ours.intersect_with(theirs),
                None => ours.clear(),
            });
        }
    }

    #[inline]
    fn difference_with(&mut self, other: &Self) {
        self.low.difference_with(&other.low);
        if let (Some(theirs), Some(_)) = (&other.high, &self.high) {
            self.change_high(|ours| ours.difference_with(theirs));
        }
    }

    #[inline]
    fn intersects(&self, other: &Self) -> bool {
        self.low.intersects(&other.low)
            || (self.both_high(other)).is_some_and(|(a, b)| rarely(|| !a.is_disjoint(b)))
    }

    #[inline]
    fn intersects_twice(&self, other: &Self) -> bool {
        if let Some((a, b)) = self.both_high(other)
            && rarely(|| !a.is_disjoint(b))
        {
            return rarely(|| self.intersection(other).len() > 1);
        }
        self.low.intersects_twice(&other.low)
    }

    #[inline]
    fn intersects_within(&self, other: &Self, within: &Self) -> bool {
        self.low.intersects_within(&other.low, &within.low)
            || (self.both_high(other).zip(within.high.as_deref())).is_some_and(|((a, b), c)| {
                rarely(|| common(a, b).zip(c.as_slice()).any(|(ab, c)| ab & c != 0))
            })
    }

    #[inline]
    fn is_subset(&self, other: &Self) -> bool {
        self.low.is_subset(&other.low)
            && self.high.as_ref().is_none_or(|ours| {
                rarely(|| (other.high.as_ref()).is_some_and(|theirs| ours.is_subset(theirs)))
            })
    }
}

impl PartialEq for Wide {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.low == other.low
            && ((self.high.is_none() && other.high.is_none()) || self.cmp_high(other).is_eq())
    }
}

impl Eq for Wide {}

impl Ord for Wide {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let low = self.low.cmp(&other.low);
        if self.high.is_none() && other.high.is_none() {
            low
        } else {
            self.cmp_high(other).then(low)
        }
    }
}

impl PartialOrd for Wide {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }

    #[inline]
    fn lt(&self, other: &Self) -> bool {
        if self.high.is_none() && other.high.is_none() {
            self.low < other.low
        } else {
            self.cmp(other).is_lt()
        }
    }
}

impl Hash for Wide {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.low.hash(state);
        if self.high.is_some() {
            self.high_words().hash(state);
        }
    }
}

impl From<Narrow> for Wide {
    #[inline]
    fn from(set: Narrow) -> Self {
        Self::from_word(set.bits())
    }
}

impl<const WORDS: usize> From<Packed<WORDS>> for Wide {
    fn from(set: Packed<WORDS>) -> Self {
        const {
            assert!(
                Packed::<WORDS>::CAPACITY <= Self::CAPACITY,
                "the set may not fit"
            )
        };
        set.iter().collect()
    }
}

impl TryFrom<&FixedBitSet> for Wide {
    type Error = Error;

    /// The set that has variable `n` where `bits` has bit `n`, unless one is out of range.
    fn try_from(bits: &FixedBitSet) -> Result<Self, Error> {
        Self::from_variables(bits.ones())
    }
}

impl From<&Wide> for FixedBitSet {
    fn from(set: &Wide) -> Self {
        set.iter().collect()
    }
}

impl fmt::Display for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.named(|variable| variable), f)
    }
}

impl fmt::Debug for Wide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
