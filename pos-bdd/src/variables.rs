//! Sets of variables with no fixed universe.

use std::sync::Arc;

const WORD: usize = u64::BITS as usize;

/// A set of variables. Those below 64 are the bits of a word, so most sets never allocate.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variables {
    low: u64,
    /// The variables from 64 on: ascending, and never empty.
    high: Option<Arc<Vec<usize>>>,
}

impl Variables {
    #[inline]
    pub fn from_word(low: u64) -> Self {
        Self { low, high: None }
    }

    fn from_parts(low: u64, high: Vec<usize>) -> Self {
        let high = (!high.is_empty()).then(|| Arc::new(high));
        Self { low, high }
    }

    #[inline]
    fn high(&self) -> &[usize] {
        self.high.as_deref().map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.low == 0 && self.high.is_none()
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.low.count_ones() as usize + self.high().len()
    }

    /// The member, if there is exactly one.
    #[inline]
    pub fn single(&self) -> Option<usize> {
        let mut members = self.iter();
        members.next().filter(|_| members.next().is_none())
    }

    #[inline]
    pub fn contains(&self, variable: usize) -> bool {
        if variable < WORD {
            self.low >> variable & 1 == 1
        } else {
            self.high().binary_search(&variable).is_ok()
        }
    }

    /// How many members are less than `variable`.
    #[inline]
    pub fn rank(&self, variable: usize) -> usize {
        if variable < WORD {
            (self.low & !(u64::MAX << variable)).count_ones() as usize
        } else {
            self.low.count_ones() as usize + self.high().partition_point(|&v| v < variable)
        }
    }

    #[inline]
    pub fn insert(&mut self, variable: usize) {
        if variable < WORD {
            self.low |= 1 << variable;
        } else if let Err(place) = self.high().binary_search(&variable) {
            Arc::make_mut(self.high.get_or_insert_default()).insert(place, variable);
        }
    }

    #[inline]
    pub fn remove(&mut self, variable: usize) {
        if variable < WORD {
            self.low &= !(1 << variable);
        } else if self.contains(variable) {
            *self = self.filter(|v| v != variable);
        }
    }

    /// The members, ascending.
    #[inline]
    pub fn iter(&self) -> Iter<'_> {
        Iter {
            low: self.low,
            high: self.high().iter(),
        }
    }

    #[inline]
    pub fn filter(&self, mut keep: impl FnMut(usize) -> bool) -> Self {
        self.iter().filter(|&v| keep(v)).collect()
    }

    #[inline]
    pub fn union(&self, other: &Self) -> Self {
        let low = self.low | other.low;
        match (&self.high, &other.high) {
            (high, None) | (None, high) => Self {
                low,
                high: high.clone(),
            },
            (Some(left), Some(right)) => {
                Self::from_parts(low, ascending([&left[..], &right[..]].concat()))
            }
        }
    }

    #[inline]
    pub fn intersection(&self, other: &Self) -> Self {
        let low = self.low & other.low;
        match (&self.high, &other.high) {
            (Some(_), Some(_)) => self.select_high(low, other, true),
            _ => Self::from_word(low),
        }
    }

    #[inline]
    pub fn difference(&self, other: &Self) -> Self {
        let low = self.low & !other.low;
        match (&self.high, &other.high) {
            (Some(_), Some(_)) => self.select_high(low, other, false),
            (high, _) => Self {
                low,
                high: high.clone(),
            },
        }
    }

    /// `low`, with those of our high members whose presence in `other` is as `wanted`.
    fn select_high(&self, low: u64, other: &Self, wanted: bool) -> Self {
        let high = self.high().iter().copied();
        Self::from_parts(low, high.filter(|&v| other.contains(v) == wanted).collect())
    }

    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.low & !other.low == 0 && self.high().iter().all(|&v| other.contains(v))
    }

    #[inline]
    pub fn is_disjoint(&self, other: &Self) -> bool {
        self.low & other.low == 0 && !self.high().iter().any(|&v| other.contains(v))
    }
}

fn ascending(mut variables: Vec<usize>) -> Vec<usize> {
    // The stable sort merges sorted runs in linear time.
    variables.sort();
    variables.dedup();
    variables
}

impl FromIterator<usize> for Variables {
    #[inline]
    fn from_iter<I: IntoIterator<Item = usize>>(variables: I) -> Self {
        let (mut low, mut high) = (0, Vec::new());
        for variable in variables {
            if variable < WORD {
                low |= 1 << variable;
            } else {
                high.push(variable);
            }
        }
        if high.is_empty() {
            Self::from_word(low)
        } else {
            Self::from_parts(low, ascending(high))
        }
    }
}

#[derive(Clone)]
pub(crate) struct Iter<'a> {
    low: u64,
    high: std::slice::Iter<'a, usize>,
}

impl Iterator for Iter<'_> {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        if self.low == 0 {
            return self.high.next().copied();
        }
        let variable = self.low.trailing_zeros() as usize;
        self.low &= self.low - 1;
        Some(variable)
    }
}
