//! Every public item of version 0.1.0, with the type that it was released with.
//!
//! The test is that this file compiles. Each function calls its namesake, as a user's code would.
//! Add to it at a release; a line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::ops::BitOr;
use std::ops::BitOrAssign;
use std::ops::Deref;
use std::panic::RefUnwindSafe;
use std::panic::UnwindSafe;

use sharing_core::{Error, Narrow, Outcome, OverBudget, Sharing, Unions, VarSet, Wide};

/// `implements!([generics] Type: Bounds)` compiles only if the type has those bounds.
macro_rules! implements {
    ([$($generics:tt)*] $type:ty: $($bounds:tt)*) => {
        const _: () = {
            fn check<$($generics)*>(value: $type) -> impl $($bounds)* { value }
        };
    };
}

mod error {
    use super::*;
    const _: fn(usize, usize) -> Error = |variable, capacity| Error::OutOfRange { variable, capacity };
    const _: fn(usize) -> Error = Error::NotInjective;
    implements!([] Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug + PartialEq + Eq + std::error::Error + Display);
}

mod over_budget {
    use super::*;
    const _: OverBudget = OverBudget;
    implements!([] OverBudget: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + PartialEq + Eq + std::error::Error + Display);
}

mod narrow {
    use super::*;
    implements!([] Narrow: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + Hash + VarSet + Display + Debug);
    #[cfg(feature = "serde")] implements!([] Narrow: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de] Narrow: serde::Deserialize<'de>);
    const fn from_bits(bits: u64) -> Narrow { Narrow::from_bits(bits) }
    const fn bits(this: Narrow) -> u64 { Narrow::bits(this) }
}

mod sharing {
    use super::*;
    implements!([] Sharing<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Sharing<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: VarSet] Sharing<G>: Display + Debug + Clone + FromIterator<G>);
    implements!([G: Default] Sharing<G>: Default);
    implements!([G: PartialEq] Sharing<G>: PartialEq);
    implements!([G: Eq] Sharing<G>: Eq);
    implements!([G: Hash] Sharing<G>: Hash);
    #[cfg(feature = "serde")] implements!([G: VarSet] Sharing<G>: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de, G: VarSet] Sharing<G>: serde::Deserialize<'de>);
    fn relevant<G: VarSet>(this: &Sharing<G>, variables: &G, budget: usize) -> (Sharing<G>, Outcome) { Sharing::<G>::relevant(this, variables, budget) }
    fn pairwise_union<G: VarSet>(this: &Sharing<G>, other: &Sharing<G>, budget: usize) -> (Sharing<G>, Outcome) { Sharing::<G>::pairwise_union(this, other, budget) }
    fn pairwise_union_with_freeness<G: VarSet>(this: &Sharing<G>, other: &Sharing<G>, free: &G, budget: usize) -> (Sharing<G>, Outcome) { Sharing::<G>::pairwise_union_with_freeness(this, other, free, budget) }
    fn closure<G: VarSet>(this: &Sharing<G>, budget: usize) -> (Sharing<G>, Outcome) { Sharing::<G>::closure(this, budget) }
    fn closure_with_freeness<G: VarSet>(this: &Sharing<G>, free: &G, budget: usize) -> (Sharing<G>, Outcome) { Sharing::<G>::closure_with_freeness(this, free, budget) }
    fn close_relevant<G: VarSet>(this: &mut Sharing<G>, variables: &G, free: &G, budget: usize) -> Outcome { Sharing::<G>::close_relevant(this, variables, free, budget) }
    fn members<G: VarSet>(this: &Sharing<G>, budget: usize) -> Result<Unions<G>, OverBudget> { Sharing::<G>::members(this, budget) }
    fn decompose<G: VarSet>(this: &Sharing<G>, free: &G, limit: usize) -> Result<Vec<Sharing<G>>, OverBudget> { Sharing::<G>::decompose(this, free, limit) }
    fn named<G: VarSet, N: Display>(this: &Sharing<G>, name: impl Fn(usize) -> N) -> impl Display { Sharing::<G>::named(this, name) }
    fn new<G: VarSet>(groups: impl IntoIterator<Item = G>, cliques: impl IntoIterator<Item = G>) -> Sharing<G> { Sharing::<G>::new(groups, cliques) }
    fn groups<G: VarSet>(this: &Sharing<G>) -> &[G] { Sharing::<G>::groups(this) }
    fn cliques<G: VarSet>(this: &Sharing<G>) -> &[G] { Sharing::<G>::cliques(this) }
    fn entries<G: VarSet>(this: &Sharing<G>) -> impl Iterator<Item = &G> + Clone { Sharing::<G>::entries(this) }
    fn is_empty<G: VarSet>(this: &Sharing<G>) -> bool { Sharing::<G>::is_empty(this) }
    fn variables<G: VarSet>(this: &Sharing<G>) -> G { Sharing::<G>::variables(this) }
    fn sharers<G: VarSet>(this: &Sharing<G>, variables: &G) -> G { Sharing::<G>::sharers(this, variables) }
    fn contains<G: VarSet>(this: &Sharing<G>, group: &G) -> bool { Sharing::<G>::contains(this, group) }
    fn contains_all_subsets<G: VarSet>(this: &Sharing<G>, variables: &G) -> bool { Sharing::<G>::contains_all_subsets(this, variables) }
    fn is_subset<G: VarSet>(this: &Sharing<G>, other: &Sharing<G>) -> bool { Sharing::<G>::is_subset(this, other) }
    fn add<G: VarSet>(this: &mut Sharing<G>, groups: impl IntoIterator<Item = G>, cliques: impl IntoIterator<Item = G>) { Sharing::<G>::add(this, groups, cliques) }
    fn union_with<G: VarSet>(this: &mut Sharing<G>, other: &Sharing<G>) { Sharing::<G>::union_with(this, other) }
    fn remove_relevant<G: VarSet>(this: &mut Sharing<G>, variables: &G) { Sharing::<G>::remove_relevant(this, variables) }
    fn replace_relevant<G: VarSet>(this: &mut Sharing<G>, variables: &G, groups: impl IntoIterator<Item = G>, cliques: impl IntoIterator<Item = G>) { Sharing::<G>::replace_relevant(this, variables, groups, cliques) }
    fn extend_relevant<G: VarSet>(this: &mut Sharing<G>, variables: &G, extra: &G, budget: usize) -> Outcome { Sharing::<G>::extend_relevant(this, variables, extra, budget) }
    fn retain_relevant<G: VarSet>(this: &mut Sharing<G>, variables: &G, budget: usize, admits: impl FnMut(&G) -> bool) -> Outcome { Sharing::<G>::retain_relevant(this, variables, budget, admits) }
    fn project_out<G: VarSet>(this: &mut Sharing<G>, variables: &G) { Sharing::<G>::project_out(this, variables) }
    fn project_onto<G: VarSet>(this: &mut Sharing<G>, variables: &G) { Sharing::<G>::project_onto(this, variables) }
    fn rename<G: VarSet, H: VarSet>(this: &Sharing<G>, name: impl Fn(usize) -> usize) -> Result<Sharing<H>, Error> { Sharing::<G>::rename(this, name) }
    fn relevant_groups<G: VarSet>(this: &Sharing<G>, variables: &G, budget: usize) -> Result<Unions<G>, OverBudget> { Sharing::<G>::relevant_groups(this, variables, budget) }
    fn widen<G: VarSet>(this: &mut Sharing<G>, budget: usize) -> Outcome { Sharing::<G>::widen(this, budget) }
    fn cover_pairs<'a, G: VarSet>(left: impl Iterator<Item = &'a G>, right: impl Iterator<Item = &'a G>, budget: usize) -> Sharing<G> { Sharing::<G>::cover_pairs(left, right, budget) }
}

mod unions {
    use super::*;
    implements!([] Unions<Narrow>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([] Unions<Wide>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);
    implements!([G: Clone] Unions<G>: Clone);
    implements!([G: Debug] Unions<G>: Debug);
    implements!([G] Unions<G>: Deref<Target = [G]>);
    fn new<G: VarSet>(budget: usize) -> Unions<G> { Unions::<G>::new(budget) }
    fn sort<G: VarSet>(this: &mut Unions<G>) { Unions::<G>::sort(this) }
    fn insert<G: VarSet>(this: &mut Unions<G>, group: G) -> Result<bool, OverBudget> { Unions::<G>::insert(this, group) }
    fn retain<G: VarSet>(this: &mut Unions<G>, keep: impl FnMut(&G) -> bool) { Unions::<G>::retain(this, keep) }
    fn allow_pairs<G: VarSet>(this: &Unions<G>, left: usize, right: usize) -> Result<(), OverBudget> { Unions::<G>::allow_pairs(this, left, right) }
    fn add_pairwise<G: VarSet>(this: &mut Unions<G>, left: &[G], right: &[G], free: &G) -> Result<(), OverBudget> { Unions::<G>::add_pairwise(this, left, right, free) }
    fn closure<G: VarSet>(groups: &[G], free: &G, budget: usize) -> Result<Unions<G>, OverBudget> { Unions::<G>::closure(groups, free, budget) }
}

mod var_set {
    use super::*;
    implements!([T: VarSet] T: Clone + Default + Eq + Ord + Hash + Debug + Send + Sync + 'static);
    fn capacity<T: VarSet>() -> usize { T::CAPACITY }
    fn insert<T: VarSet>(this: &mut T, variable: usize) -> Result<(), Error> { T::insert(this, variable) }
    fn remove<T: VarSet>(this: &mut T, variable: usize) { T::remove(this, variable) }
    fn contains<T: VarSet>(this: &T, variable: usize) -> bool { T::contains(this, variable) }
    fn is_empty<T: VarSet>(this: &T) -> bool { T::is_empty(this) }
    fn len<T: VarSet>(this: &T) -> usize { T::len(this) }
    fn iter<T: VarSet>(this: &T) -> impl Iterator<Item = usize> + '_ { T::iter(this) }
    fn from_word<T: VarSet>(word: u64) -> T { T::from_word(word) }
    fn to_word<T: VarSet>(this: &T) -> Option<u64> { T::to_word(this) }
    fn union_with<T: VarSet>(this: &mut T, other: &T) { T::union_with(this, other) }
    fn intersect_with<T: VarSet>(this: &mut T, other: &T) { T::intersect_with(this, other) }
    fn difference_with<T: VarSet>(this: &mut T, other: &T) { T::difference_with(this, other) }
    fn intersects<T: VarSet>(this: &T, other: &T) -> bool { T::intersects(this, other) }
    fn intersects_twice<T: VarSet>(this: &T, other: &T) -> bool { T::intersects_twice(this, other) }
    fn intersects_within<T: VarSet>(this: &T, other: &T, within: &T) -> bool { T::intersects_within(this, other, within) }
    fn is_subset<T: VarSet>(this: &T, other: &T) -> bool { T::is_subset(this, other) }
    fn singleton<T: VarSet>(variable: usize) -> Result<T, Error> { T::singleton(variable) }
    fn from_variables<T: VarSet>(variables: impl IntoIterator<Item = usize>) -> Result<T, Error> { T::from_variables(variables) }
    fn union_of<'a, T: VarSet>(sets: impl IntoIterator<Item = &'a T>) -> T { T::union_of(sets) }
    fn singletons<T: VarSet>(this: &T) -> impl Iterator<Item = T> + '_ { T::singletons(this) }
    fn union<T: VarSet>(this: &T, other: &T) -> T { T::union(this, other) }
    fn intersection<T: VarSet>(this: &T, other: &T) -> T { T::intersection(this, other) }
    fn difference<T: VarSet>(this: &T, other: &T) -> T { T::difference(this, other) }
    fn named<T: VarSet, N: Display>(this: &T, name: impl Fn(usize) -> N) -> impl Display { T::named(this, name) }
}

mod wide {
    use super::*;
    implements!([] Wide: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Default + VarSet + PartialEq + Eq + Ord + PartialOrd + Hash + Display + Debug);
    #[cfg(feature = "serde")] implements!([] Wide: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de] Wide: serde::Deserialize<'de>);
}

mod outcome {
    use super::*;
    implements!([] Outcome: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Debug + Default + PartialEq + Eq + Hash + BitOr<Output = Outcome> + BitOrAssign);
    const _: Outcome = Outcome::EXACT;
    const _: Outcome = Outcome::WIDENED;
    const fn widened_if(widened: bool) -> Outcome { Outcome::widened_if(widened) }
    const fn widened(this: Outcome) -> bool { Outcome::widened(this) }
}
