//! A domain with a hidden store: global variables, attributes and delayed goals.
//!
//! Any goal may bind and alias what the store holds, so groups would say next to nothing of it.
//! Its slots are a plain set, of which any may share with any, and none with a slot outside.

use sfl_unify::{Component, Config, Kind, Link, Operator, Outcome, Pos, Side, VarSet};
use smallvec::SmallVec;

use super::SharingDomain;
use crate::analysis::domain::{Meter, Modes};
use crate::analysis::step::{Step, Stop};

/// The methods mean what those of [`SharingDomain`] mean.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct WithStore<D: SharingDomain> {
    /// The slots outside the store.
    own: D,
    stored: D::Set,
}

impl<D: SharingDomain> WithStore<D> {
    pub fn stored(&self) -> &D::Set {
        &self.stored
    }

    /// Puts the slots in the store, and with them all that they are connected with.
    pub fn store(&mut self, slots: &D::Set) -> Step {
        let mut moved = slots.difference(&self.stored);
        while !moved.is_empty() {
            let sharers = self.own.sharers(&moved);
            if sharers.is_subset(&moved) {
                self.stored.union_with(&moved);
                return self.own.project_out(&moved);
            }
            moved.union_with(&sharers);
        }
        Ok(())
    }

    /// If one of the slots is in the store, puts them all there and says so.
    #[inline]
    fn spreads(&mut self, slots: &D::Set) -> Step<bool> {
        let meets = self.stored.intersects(slots);
        if meets {
            self.store(slots)?;
        }
        Ok(meets)
    }

    /// Takes slots that are about to be ground out of the store.
    #[inline]
    fn release(&mut self, slots: &D::Set) -> Step {
        for slot in self.stored.intersection(slots).iter() {
            self.stored.remove(slot);
            self.own.declare(slot, Kind::Ground)?;
        }
        Ok(())
    }

    /// The same slots in another domain, in which they may share in any way.
    pub fn blurred<E: SharingDomain>(&self) -> Step<WithStore<E>> {
        let mut own = E::default();
        own.declare_clique(&E::Set::from_variables(self.own.slots().iter())?)?;
        let stored = E::Set::from_variables(self.stored.iter())?;
        Ok(WithStore { own, stored })
    }

    pub fn slots(&self) -> D::Set {
        self.own.slots().union(&self.stored)
    }

    pub fn is_empty(&self) -> bool {
        self.own.slots().is_empty() && self.stored.is_empty()
    }

    pub fn ground(&self) -> D::Set {
        self.own.ground()
    }

    pub fn is_free(&self, slot: usize) -> bool {
        self.own.is_free(slot)
    }

    pub fn is_linear(&self, term: &Side<D::Set>) -> bool {
        !self.stored.intersects(term.vars()) && self.own.is_linear(term)
    }

    pub fn loose(&self) -> D::Set {
        self.own.loose()
    }

    pub fn sharers(&self, slots: &D::Set) -> D::Set {
        if !self.stored.intersects(slots) {
            return self.own.sharers(slots);
        }
        self.own
            .sharers(&slots.difference(&self.stored))
            .union(&self.stored)
    }

    pub fn is_unsatisfiable(&self) -> bool {
        self.own.is_unsatisfiable()
    }

    /// The modes of `terms`. In the store, `holds` alone rules groups out.
    pub fn modes(&self, terms: &[Side<D::Set>], holds: &Pos, meter: &mut Meter) -> Step<Modes> {
        let ground = (0..terms.len())
            .filter(|&at| terms[at].vars().is_empty())
            .collect();
        if self.stored.is_empty() {
            return Ok(self.own.image(terms, meter)?.modes(terms.len(), ground));
        }
        let mut all = self.own.clone();
        all.declare_clique(&self.stored)?;
        all.prune(holds, &D::Set::default(), meter)?;
        Ok(all.image(terms, meter)?.modes(terms.len(), ground))
    }

    pub fn declare(&mut self, slot: usize, kind: Kind) -> Step {
        self.own.declare(slot, kind)
    }

    pub fn declare_clique(&mut self, slots: &D::Set, is_stored: bool) -> Step {
        if is_stored {
            self.stored.union_with(slots);
            return Ok(());
        }
        self.own.declare_clique(slots)
    }

    pub fn declare_part(&mut self, slot: usize, whole: &Side<D::Set>, meter: &mut Meter) -> Step {
        if self.spreads(whole.vars())? {
            return Ok(self.stored.insert(slot)?);
        }
        self.own.declare_part(slot, whole, meter)
    }

    pub fn declare_alike(&mut self, slot: usize, whole: &Side<D::Set>, meter: &mut Meter) -> Step {
        if self.spreads(whole.vars())? {
            return Ok(self.stored.insert(slot)?);
        }
        self.own.declare_alike(slot, whole, meter)
    }

    pub fn split(&mut self, slot: usize, parts: &D::Set, bound: bool, meter: &mut Meter) -> Step {
        if !self.stored.contains(slot) {
            return self.own.split(slot, parts, bound, meter);
        }
        self.stored.remove(slot);
        self.stored.union_with(parts);
        Ok(())
    }

    pub fn project_out(&mut self, slots: &D::Set) -> Step {
        let own = slots.difference(&self.stored);
        self.stored.difference_with(slots);
        self.own.project_out(&own)
    }

    pub fn rename(&self, name: impl Fn(usize) -> usize) -> Step<Self> {
        Ok(Self {
            stored: D::Set::from_variables(self.stored.iter().map(&name))?,
            own: self.own.rename(name)?,
        })
    }

    pub fn image(&self, terms: &[Side<D::Set>], meter: &mut Meter) -> Step<Self> {
        let is_stored = |term: &Side<D::Set>| self.stored.intersects(term.vars());
        let mut image = Self::default();
        if self.stored.is_empty() || !terms.iter().any(is_stored) {
            image.own = self.own.image(terms, meter)?;
            return Ok(image);
        }
        let outside = |term: &Side<D::Set>| match is_stored(term) {
            true => Side::compound(term.vars().difference(&self.stored), D::Set::default()),
            false => term.clone(),
        };
        image.own = self.own.image(
            &terms.iter().map(outside).collect::<SmallVec<[_; 16]>>(),
            meter,
        )?;
        image.store(&D::Set::from_variables(
            (0..terms.len()).filter(|&at| is_stored(&terms[at])),
        )?)?;
        Ok(image)
    }

    pub fn return_from_call(
        &mut self,
        success: &Self,
        links: &[Link<D::Set>],
        drop: &D::Set,
        meter: &mut Meter,
    ) -> Step {
        if success.stored.is_empty() && self.stored.is_empty() {
            return self.own.return_from_call(&success.own, links, drop, meter);
        }
        let mut success = success.clone();
        let mut outside: SmallVec<[Link<D::Set>; 8]> = links.iter().cloned().collect();
        while let Some(at) = (outside.iter()).position(|link| {
            self.stored.intersects(link.before().vars())
                || success.stored.intersects(link.after().vars())
        }) {
            let link = outside.swap_remove(at);
            self.store(link.before().vars())?;
            success.store(link.after().vars())?;
        }
        self.own.return_from_call(
            &success.own,
            &outside,
            &drop.difference(&self.stored),
            meter,
        )?;
        self.stored.difference_with(drop);
        self.stored.union_with(&success.stored);
        Ok(())
    }

    pub fn join(&mut self, other: &Self, meter: &mut Meter) -> Step {
        if self.stored == other.stored {
            return self.own.join(&other.own, meter);
        }
        let mut other = other.clone();
        while self.stored != other.stored {
            self.store(&other.stored)?;
            other.store(&self.stored)?;
        }
        self.own.join(&other.own, meter)
    }

    pub fn closures_needed(&self, s: &Side<D::Set>, t: &Side<D::Set>, operator: Operator) -> usize {
        match self.stored.intersects(&s.vars().union(t.vars())) {
            true => 0,
            false => self.own.closures_needed(s, t, operator),
        }
    }

    pub fn unify(&mut self, s: &Side<D::Set>, t: &Side<D::Set>, meter: &mut Meter) -> Step {
        if self.spreads(&s.vars().union(t.vars()))? {
            return Ok(());
        }
        self.own.unify(s, t, meter)
    }

    pub fn instantiate(&mut self, slots: &D::Set, linear: bool, meter: &mut Meter) -> Step {
        if !linear && self.spreads(slots)? {
            return Ok(());
        }
        self.own
            .instantiate(&slots.difference(&self.stored), linear, meter)
    }

    pub fn make_ground(&mut self, slots: &D::Set) -> Step {
        self.release(slots)?;
        self.own.make_ground(slots)
    }

    pub fn assume_ground(&mut self, slots: &D::Set) -> Step {
        self.release(slots)?;
        self.own.assume_ground(slots)
    }

    /// Nothing stays free in the store.
    pub fn assume_free(&mut self, slot: usize) -> Step {
        if self.stored.contains(slot) {
            Ok(())
        } else {
            self.own.assume_free(slot)
        }
    }

    pub fn assume_linear(&mut self, slot: usize) -> Step {
        if self.stored.contains(slot) {
            Ok(())
        } else {
            self.own.assume_linear(slot)
        }
    }

    pub fn prune(&mut self, holds: &Pos, ground_after: &D::Set, meter: &mut Meter) -> Step {
        if self.stored.is_empty() {
            return self.own.prune(holds, ground_after, meter);
        }
        self.release(&D::Set::from_variables(holds.ground())?.union(ground_after))?;
        if holds.open().any(|slot| self.stored.contains(slot)) {
            let mut outside = holds.clone();
            outside.retain(|slot| !self.stored.contains(slot));
            return self.own.prune(&outside, ground_after, meter);
        }
        self.own.prune(holds, ground_after, meter)
    }
}

impl<D: SharingDomain> Component<D::Set> for WithStore<D> {
    type Error = Stop;

    fn ground(&self) -> D::Set {
        self.ground()
    }

    fn prune(&mut self, formula: &Pos, ground_after: &D::Set, config: &Config) -> Step<Outcome> {
        Meter::measure(config, |meter| self.prune(formula, ground_after, meter))
    }

    fn unify(&mut self, s: &Side<D::Set>, t: &Side<D::Set>, config: &Config) -> Step<Outcome> {
        Meter::measure(config, |meter| self.unify(s, t, meter))
    }

    fn project_out(&mut self, slots: &D::Set) -> Step {
        self.project_out(slots)
    }

    fn join(&mut self, other: &Self, config: &Config) -> Step<Outcome> {
        Meter::measure(config, |meter| self.join(other, meter))
    }
}
