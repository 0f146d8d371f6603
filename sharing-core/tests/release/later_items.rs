//! The public items that came after those of `items.rs`, with the types that they were released with.
//!
//! The test is that this file compiles. A line that has to change is a breaking change.

#![allow(dead_code, reason = "it is only compiled")]
#![allow(clippy::implied_bounds_in_impls, reason = "each released trait is named")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use fixedbitset::FixedBitSet;
use sharing_core::{Error, Packed, VarSet, Wide};

mod packed {
    use super::*;
    implements!([const WORDS: usize] Packed<WORDS>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + Hash + VarSet + Display + Debug);
    #[cfg(feature = "serde")] implements!([const WORDS: usize] Packed<WORDS>: serde::Serialize);
    #[cfg(feature = "serde")] implements!(['de, const WORDS: usize] Packed<WORDS>: serde::Deserialize<'de>);
    const _: () = assert!(<Packed<3>>::CAPACITY == 192);
    fn from_bits<const WORDS: usize>(bits: &FixedBitSet) -> Result<Packed<WORDS>, Error> { Packed::try_from(bits) }
    fn to_bits<const WORDS: usize>(this: &Packed<WORDS>) -> FixedBitSet { FixedBitSet::from(this) }
}

mod wide {
    use super::*;
    fn from_bits(bits: &FixedBitSet) -> Result<Wide, Error> { Wide::try_from(bits) }
    fn to_bits(this: &Wide) -> FixedBitSet { FixedBitSet::from(this) }
}
