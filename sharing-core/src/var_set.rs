//! Sets of variables, which also serve as sharing groups.

use std::fmt::{self, Debug, Display};
use std::hash::Hash;

use smallvec::{Array, SmallVec};

use crate::Error;

pub trait Sealed: Clone {
    /// Clones a list, with one `memcpy` where the sets are `Copy`.
    fn clone_list<A: Array<Item = Self>>(list: &SmallVec<A>) -> SmallVec<A>;

    /// Moves the set at `from` to `to`, and leaves any set in its place.
    fn shift(list: &mut [Self], from: usize, to: usize);

    /// Adds `other` if the condition holds, with no branch to mispredict.
    fn union_if(&mut self, other: &Self, condition: bool);

    /// Whether the set has `count` variables or more, for a small count.
    fn has_at_least(&self, count: usize) -> bool;
}

/// A set of variables, which are numbers below [`CAPACITY`](Self::CAPACITY).
///
/// Sets are ordered as the binary numbers that they spell, so a set comes after its subsets.
/// The trait is sealed: [`Narrow`](crate::Narrow), [`Packed`](crate::Packed) and
/// [`Wide`](crate::Wide) implement it.
pub trait VarSet:
    Sealed
    + Clone
    + Default
    + Eq
    + Ord
    + Hash
    + Debug
    + Send
    + Sync
    + 'static
    + IntoIterator<Item = usize>
    + Extend<usize>
    + FromIterator<usize>
{
    /// The first variable that does not fit.
    const CAPACITY: usize;

    /// Adds a variable.
    ///
    /// # Errors
    /// If it is out of range.
    fn insert(&mut self, variable: usize) -> Result<(), Error>;

    /// Takes a variable out, if it is there.
    fn remove(&mut self, variable: usize);

    /// Whether the variable is in the set.
    fn contains(&self, variable: usize) -> bool;

    /// Whether the set has no variable.
    fn is_empty(&self) -> bool;

    /// The number of variables.
    fn len(&self) -> usize;

    /// The variables, in ascending order.
    fn iter(&self) -> impl Iterator<Item = usize> + '_;

    /// The set that has variable `n` where the word has bit `n`.
    fn from_word(word: u64) -> Self;

    /// The set as a word that has bit `n` for variable `n`, if all its variables are below 64.
    fn to_word(&self) -> Option<u64>;

    /// Adds the variables of `other`.
    fn union_with(&mut self, other: &Self);

    /// Keeps only the variables of `other`.
    fn intersect_with(&mut self, other: &Self);

    /// Takes out the variables of `other`.
    fn difference_with(&mut self, other: &Self);

    /// Whether the sets have a variable in common.
    fn intersects(&self, other: &Self) -> bool;

    /// Whether the sets have two or more variables in common.
    fn intersects_twice(&self, other: &Self) -> bool;

    /// Whether the sets have a variable of `within` in common.
    fn intersects_within(&self, other: &Self, within: &Self) -> bool;

    /// Whether every variable is also in `other`.
    fn is_subset(&self, other: &Self) -> bool;

    /// The set of one variable.
    ///
    /// # Errors
    /// If it is out of range.
    #[inline]
    fn singleton(variable: usize) -> Result<Self, Error> {
        let mut set = Self::default();
        set.insert(variable)?;
        Ok(set)
    }

    /// The set of the given variables.
    ///
    /// # Errors
    /// If one is out of range.
    #[inline]
    fn from_variables(variables: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let mut set = Self::default();
        for variable in variables {
            set.insert(variable)?;
        }
        Ok(set)
    }

    /// The variables that are in one of the sets.
    #[inline]
    fn union_of<'a>(sets: impl IntoIterator<Item = &'a Self>) -> Self {
        let mut all = Self::default();
        for set in sets {
            all.union_with(set);
        }
        all
    }

    /// Each variable as a set of its own, in ascending order.
    #[inline]
    fn singletons(&self) -> impl Iterator<Item = Self> + '_ {
        self.iter().flat_map(Self::singleton)
    }

    /// The variables that are in either set.
    #[inline]
    #[must_use]
    fn union(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.union_with(other);
        set
    }

    /// The variables that are in both sets.
    #[inline]
    #[must_use]
    fn intersection(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.intersect_with(other);
        set
    }

    /// The variables that are not in `other`.
    #[inline]
    #[must_use]
    fn difference(&self, other: &Self) -> Self {
        let mut set = self.clone();
        set.difference_with(other);
        set
    }

    /// Shows the set as `{x, y}`, under the given names.
    fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        crate::notation::Show(move |f: &mut fmt::Formatter<'_>| {
            crate::notation::write_set(f, self.iter().map(&name))
        })
    }
}
