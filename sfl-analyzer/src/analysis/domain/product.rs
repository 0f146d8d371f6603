//! [`sfl_unify::Product`] over a [`SharingDomain`], with the further steps that a heap of terms needs.

use std::fmt;

use sfl_unify::{Kind, Link, Pos, Product, Side, VarSet};

use super::SharingDomain;
use super::store::WithStore;
use crate::analysis::domain::{Meter, Modes};
use crate::analysis::step::{Step, ensure};

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct ReducedProduct<D: SharingDomain>(Product<D::Set, WithStore<D>>);

impl<D: SharingDomain> Default for ReducedProduct<D> {
    #[inline]
    fn default() -> Self {
        Self::new(WithStore::default(), Pos::truth())
    }
}

impl<D: SharingDomain> fmt::Debug for ReducedProduct<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} with {:?}", self.sharing(), self.pos())
    }
}

impl<D: SharingDomain> ReducedProduct<D> {
    #[inline]
    fn new(sharing: WithStore<D>, pos: Pos) -> Self {
        Self(Product::from_parts(sharing, pos))
    }

    #[inline]
    pub fn sharing(&self) -> &WithStore<D> {
        self.0.state()
    }

    /// For a step after which Pos still holds.
    #[inline]
    pub fn sharing_mut(&mut self) -> &mut WithStore<D> {
        self.0.parts_mut().0
    }

    #[inline]
    pub fn pos(&self) -> &Pos {
        self.0.formula()
    }

    #[inline]
    fn pos_mut(&mut self) -> &mut Pos {
        self.0.parts_mut().1
    }

    /// The same slots and Pos in another domain, in which they may share in any way.
    pub fn blurred<E: SharingDomain>(&self) -> Step<ReducedProduct<E>> {
        Ok(ReducedProduct::new(
            self.sharing().blurred()?,
            self.pos().clone(),
        ))
    }

    pub fn declare(&mut self, slot: usize, kind: Kind) -> Step {
        self.sharing_mut().declare(slot, kind)
    }

    pub fn declare_part(&mut self, slot: usize, whole: &Side<D::Set>, meter: &mut Meter) -> Step {
        let with_part = whole.vars().union(&D::Set::singleton(slot)?);
        self.relate(whole.vars(), &with_part, meter);
        self.sharing_mut().declare_part(slot, whole, meter)
    }

    pub fn declare_alike(&mut self, slot: usize, whole: &Side<D::Set>, meter: &mut Meter) -> Step {
        self.relate(&D::Set::singleton(slot)?, whole.vars(), meter);
        self.sharing_mut().declare_alike(slot, whole, meter)
    }

    pub fn unify(&mut self, s: &Side<D::Set>, t: &Side<D::Set>, meter: &mut Meter) -> Step {
        meter.record(self.0.unify(s, t, &meter.config)?);
        Ok(())
    }

    /// Unifies `slot` with `term`. Unless it occurs in `term`, `slot` is then projected out.
    pub fn bind(&mut self, slot: usize, term: &Side<D::Set>, meter: &mut Meter) -> Step {
        let variable = Side::variable(slot)?;
        if term.vars().contains(slot) {
            return self.unify(&variable, term, meter);
        }
        self.sharing_mut().unify(&variable, term, meter)?;
        self.replace(slot, term.vars(), meter);
        ensure(!self.sharing().is_unsatisfiable())?;
        self.sharing_mut().project_out(variable.vars())
    }

    pub fn split(&mut self, slot: usize, parts: &D::Set, bound: bool, meter: &mut Meter) -> Step {
        self.replace(slot, parts, meter);
        self.sharing_mut().split(slot, parts, bound, meter)
    }

    pub fn make_ground(&mut self, slots: &D::Set) -> Step {
        self.pos_mut().assume_all_ground(slots.iter());
        self.sharing_mut().make_ground(slots)
    }

    pub fn assume_ground(&mut self, slots: &D::Set) -> Step {
        self.pos_mut().assume_all_ground(slots.iter());
        self.sharing_mut().assume_ground(slots)
    }

    /// The two terms are found to hold the same variables.
    pub fn assume_alike(&mut self, left: &D::Set, right: &D::Set, meter: &mut Meter) -> Step {
        if left.len() + right.len() <= meter.config.pos_budget().variables()
            && let Ok(formula) = Pos::iff(left.iter(), right.iter())
        {
            self.sharing_mut()
                .prune(&formula, &D::Set::default(), meter)?;
            self.relate(left, right, meter);
        }
        Ok(())
    }

    pub fn project_out(&mut self, slots: &D::Set) -> Step {
        self.0.project_out(slots)
    }

    /// Lets the two halves inform each other, and takes out the slots that are ground.
    pub fn take_ground(&mut self, meter: &mut Meter) -> Step<D::Set> {
        let ground = if self.pos().is_true() {
            self.sharing().ground()
        } else if meter.early_pruning {
            meter.record(self.0.reduce(&meter.config)?);
            D::Set::from_variables(self.pos().ground())?
        } else {
            self.exchange_ground()?
        };
        ensure(!self.sharing().is_unsatisfiable())?;
        if !ground.is_empty() {
            self.project_out(&ground)?;
        }
        Ok(ground)
    }

    /// Without pruning, the halves tell each other only which slots are ground.
    fn exchange_ground(&mut self) -> Step<D::Set> {
        let (sharing, pos) = self.0.parts_mut();
        loop {
            pos.assume_all_ground(sharing.ground().iter());
            let ground = D::Set::from_variables(pos.ground())?;
            sharing.assume_ground(&ground)?;
            if sharing.ground().is_subset(&ground) {
                return Ok(ground);
            }
        }
    }

    /// Whether Pos has something to say before a set of equations.
    pub fn may_prune(&self, meter: &Meter) -> bool {
        D::KNOWS_SHARING && meter.early_pruning && !self.pos().is_true()
    }

    /// As [`Product::ground_after`].
    pub fn ground_after(
        &self,
        equations: impl IntoIterator<Item = (D::Set, D::Set)>,
        meter: &mut Meter,
    ) -> Step<D::Set> {
        let (ground, outcome) = self.0.ground_after(equations, &meter.config)?;
        meter.record(outcome);
        Ok(ground)
    }

    /// As [`Product::prune_early`].
    pub fn prune_early(&mut self, ground_after: &D::Set, meter: &mut Meter) -> Step {
        meter.record(self.0.prune_early(ground_after, &meter.config)?);
        Ok(())
    }

    pub fn rename(&self, name: impl Fn(usize) -> usize, meter: &mut Meter) -> Step<Self> {
        let sharing = self.sharing().rename(&name)?;
        let pos = self.pos().rename(&name).unwrap_or_else(|_| {
            meter.widen();
            Pos::truth()
        });
        Ok(Self::new(sharing, pos))
    }

    /// The state of `terms`, as slots from 0. Without `with_pos`, Pos keeps only what is ground.
    pub fn image(&self, terms: &[Side<D::Set>], with_pos: bool, meter: &mut Meter) -> Step<Self> {
        let sharing = self.sharing().image(terms, meter)?;
        if !with_pos && D::KNOWS_SHARING {
            let is_ground = |&slot: &usize| terms[slot].vars().is_empty();
            return Ok(Self::new(
                sharing,
                Pos::all((0..terms.len()).filter(is_ground)),
            ));
        }
        let (pos, outcome) = meter.config.pos_budget().image(self.pos(), terms);
        meter.record(outcome);
        Ok(Self::new(sharing, pos))
    }

    pub fn join(&mut self, other: &Self, meter: &mut Meter) -> Step {
        meter.record(self.0.join(&other.0, &meter.config)?);
        Ok(())
    }

    pub fn return_from_call(
        &mut self,
        success: &Self,
        links: &[Link<D::Set>],
        drop: &D::Set,
        meter: &mut Meter,
    ) -> Step {
        self.sharing_mut()
            .return_from_call(success.sharing(), links, drop, meter)?;
        let budget = meter.config.pos_budget();
        meter.record(budget.return_from_call(self.pos_mut(), success.pos(), links, drop));
        Ok(())
    }

    /// The modes of `terms`, of which none is ground unless it holds no slot.
    pub fn modes(&self, terms: &[Side<D::Set>], meter: &mut Meter) -> Step<Modes> {
        self.sharing().modes(terms, self.pos(), meter)
    }

    /// Adds `left` ↔ `right` to Pos.
    fn relate(&mut self, left: &D::Set, right: &D::Set, meter: &mut Meter) {
        meter.record(
            meter
                .config
                .pos_budget()
                .relate(self.pos_mut(), left, right),
        );
    }

    /// Adds `formula` to Pos, or only its ground slots if it would pass the budget.
    pub fn conjoin(&mut self, formula: &Pos, meter: &mut Meter) {
        meter.record(meter.config.pos_budget().conjoin(self.pos_mut(), formula));
    }

    /// Puts the conjunction of `parts` in place of `slot`.
    fn replace(&mut self, slot: usize, parts: &D::Set, meter: &mut Meter) {
        meter.record(
            meter
                .config
                .pos_budget()
                .replace(self.pos_mut(), slot, parts),
        );
    }
}
