//! The lattices that describe the leaves of a state. Each leaf is a variable here, its *slot*.
//!
//! Equations and projections over slots go in, and groundness, freeness, linearity and sharing
//! come out, at last as [`Modes`]. Nothing here sees a clause or a heap. From the inside out:
//! `sharing` or `pos_alone` is the [`SharingDomain`], `store` sets apart the slots that any goal
//! may bind, and `product` reduces that with Pos. `kinds` and `types` describe each term on its own.

mod kinds;
mod meter;
mod modes;
mod pos_alone;
mod product;
mod sharing;
mod store;
mod types;

use std::fmt::Debug;
use std::hash::Hash;

pub(crate) use kinds::Kinds;
pub(crate) use meter::Meter;
pub(crate) use modes::{Modes, join_into};
pub(crate) use pos_alone::PosAlone;
pub(crate) use product::ReducedProduct;
use sfl_unify::{Kind, Link, Operator, Pos, Side, VarSet};
pub(crate) use types::{Precision, Type, TypeTest, Types};

use crate::analysis::step::Step;

/// What stands beside Pos in the product [`ReducedProduct`]. The methods mean what those of
/// [`sfl_unify::State`] mean. Knowing nothing is sound, so most have nothing to do by default.
pub(crate) trait SharingDomain: Clone + Debug + Default + Eq + Hash {
    type Set: VarSet;

    /// Whether this knows how groundness flows, so that call patterns can do without Pos.
    const KNOWS_SHARING: bool;

    fn slots(&self) -> &Self::Set;
    fn ground(&self) -> Self::Set;
    fn is_free(&self, slot: usize) -> bool;
    fn is_linear(&self, term: &Side<Self::Set>) -> bool;
    /// The free slots that share with no other.
    fn loose(&self) -> Self::Set;
    fn sharers(&self, slots: &Self::Set) -> Self::Set;
    fn is_unsatisfiable(&self) -> bool;
    /// Of slots `0..count`, of which `ground` are so.
    fn modes(&self, count: usize, ground: Vec<usize>) -> Modes;

    fn declare(&mut self, slot: usize, kind: Kind) -> Step;
    fn declare_clique(&mut self, slots: &Self::Set) -> Step;
    fn declare_part(&mut self, slot: usize, whole: &Side<Self::Set>, meter: &mut Meter) -> Step;
    fn declare_alike(&mut self, slot: usize, whole: &Side<Self::Set>, meter: &mut Meter) -> Step;
    fn split(&mut self, slot: usize, parts: &Self::Set, bound: bool, meter: &mut Meter) -> Step;
    fn project_out(&mut self, slots: &Self::Set) -> Step;
    fn rename(&self, name: impl Fn(usize) -> usize) -> Step<Self>;
    fn image(&self, terms: &[Side<Self::Set>], meter: &mut Meter) -> Step<Self>;
    fn return_from_call(
        &mut self,
        success: &Self,
        links: &[Link<Self::Set>],
        drop: &Self::Set,
        meter: &mut Meter,
    ) -> Step;

    fn closures_needed(&self, _s: &Side<Self::Set>, _t: &Side<Self::Set>, _: Operator) -> usize {
        0
    }
    fn join(&mut self, _other: &Self, _meter: &mut Meter) -> Step {
        Ok(())
    }
    fn unify(&mut self, _s: &Side<Self::Set>, _t: &Side<Self::Set>, _meter: &mut Meter) -> Step {
        Ok(())
    }
    fn instantiate(&mut self, _slots: &Self::Set, _linear: bool, _meter: &mut Meter) -> Step {
        Ok(())
    }
    fn make_ground(&mut self, _slots: &Self::Set) -> Step {
        Ok(())
    }
    fn assume_ground(&mut self, _slots: &Self::Set) -> Step {
        Ok(())
    }
    fn assume_free(&mut self, _slot: usize) -> Step {
        Ok(())
    }
    fn assume_linear(&mut self, _slot: usize) -> Step {
        Ok(())
    }
    fn prune(&mut self, _holds: &Pos, _ground_after: &Self::Set, _meter: &mut Meter) -> Step {
        Ok(())
    }
}
