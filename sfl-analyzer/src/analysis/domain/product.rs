//! The product of a [`SharingDomain`] with Pos, in which each informs the other.

use sfl_unify::{Kind, Pos, PosBudget, Side, VarSet};
use smallvec::SmallVec;

use super::SharingDomain;
use super::store::WithStore;
use crate::analysis::budgets::{POS_ALONE_BUDGET, POS_BUDGET};
use crate::analysis::domain::{Meter, Modes};
use crate::analysis::step::{Step, ensure};

/// A term of the caller, and the term of the success that it has become.
#[derive(Clone, Debug)]
pub(crate) struct Match<G> {
    pub before: Side<G>,
    pub after: Side<G>,
    /// The callee has bound no variable of `before`.
    pub intact: bool,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct ReducedProduct<D: SharingDomain> {
    pub sharing: WithStore<D>,
    pos: Pos,
}

impl<D: SharingDomain> ReducedProduct<D> {
    const BUDGET: usize = if D::KNOWS_SHARING {
        POS_BUDGET
    } else {
        POS_ALONE_BUDGET
    };

    /// The same slots and Pos in another domain, in which they may share in any way.
    pub fn blurred<E: SharingDomain>(&self) -> Step<ReducedProduct<E>> {
        Ok(ReducedProduct {
            sharing: self.sharing.blurred()?,
            pos: self.pos.clone(),
        })
    }

    pub fn declare(&mut self, slot: usize, kind: Kind) -> Step {
        self.sharing.declare(slot, kind)
    }

    pub fn declare_part(&mut self, slot: usize, whole: &Side<D::Set>, meter: &mut Meter) -> Step {
        let with_part = whole.vars().union(&D::Set::singleton(slot)?);
        self.relate(whole.vars(), &with_part, meter);
        self.sharing.declare_part(slot, whole, meter)
    }

    pub fn declare_alike(&mut self, slot: usize, whole: &Side<D::Set>, meter: &mut Meter) -> Step {
        self.relate(&D::Set::singleton(slot)?, whole.vars(), meter);
        self.sharing.declare_alike(slot, whole, meter)
    }

    pub fn unify(&mut self, s: &Side<D::Set>, t: &Side<D::Set>, meter: &mut Meter) -> Step {
        self.sharing.unify(s, t, meter)?;
        self.relate(s.vars(), t.vars(), meter);
        Ok(())
    }

    /// Unifies `slot` with `term`. Unless it occurs in `term`, `slot` is then projected out.
    pub fn bind(&mut self, slot: usize, term: &Side<D::Set>, meter: &mut Meter) -> Step {
        let variable = Side::variable(slot)?;
        if term.vars().contains(slot) {
            return self.unify(&variable, term, meter);
        }
        self.sharing.unify(&variable, term, meter)?;
        self.replace(slot, term.vars(), meter);
        ensure(!self.sharing.is_unsatisfiable())?;
        self.sharing.project_out(variable.vars())
    }

    pub fn split(&mut self, slot: usize, parts: &D::Set, bound: bool, meter: &mut Meter) -> Step {
        self.replace(slot, parts, meter);
        self.sharing.split(slot, parts, bound, meter)
    }

    pub fn make_ground(&mut self, slots: &D::Set) -> Step {
        self.pos.assume_all_ground(slots.iter());
        self.sharing.make_ground(slots)
    }

    pub fn assume_ground(&mut self, slots: &D::Set) -> Step {
        self.pos.assume_all_ground(slots.iter());
        self.sharing.assume_ground(slots)
    }

    /// The two terms are found to hold the same variables.
    pub fn assume_alike(&mut self, left: &D::Set, right: &D::Set, meter: &mut Meter) -> Step {
        if left.len() + right.len() <= Self::BUDGET
            && let Ok(formula) = Pos::iff(left.iter(), right.iter())
        {
            self.sharing.prune(&formula, &D::Set::default(), meter)?;
            self.relate(left, right, meter);
        }
        Ok(())
    }

    pub fn project_out(&mut self, slots: &D::Set) -> Step {
        if !self.pos.is_true() {
            self.pos.retain(|slot| !slots.contains(slot));
        }
        self.sharing.project_out(slots)
    }

    /// Lets the two halves inform each other, and takes out the slots that are ground.
    pub fn take_ground(&mut self, meter: &mut Meter) -> Step<D::Set> {
        let mut ground = self.sharing.ground();
        while !self.pos.is_true() {
            self.pos.assume_all_ground(ground.iter());
            ground = D::Set::from_variables(self.pos.ground())?;
            if meter.early_pruning {
                self.sharing.prune(&self.pos, &D::Set::default(), meter)?;
            } else {
                self.sharing.assume_ground(&ground)?;
            }
            let found = self.sharing.ground();
            if found.is_subset(&ground) {
                break;
            }
            ground = found;
        }
        ensure(!self.sharing.is_unsatisfiable())?;
        if !ground.is_empty() {
            self.project_out(&ground)?;
        }
        Ok(ground)
    }

    pub fn pos(&self) -> &Pos {
        &self.pos
    }

    /// Whether Pos has something to say before a set of equations.
    pub fn may_prune(&self, meter: &Meter) -> bool {
        D::KNOWS_SHARING && meter.early_pruning && !self.pos.is_true()
    }

    /// Y of Theorem 5.2: the slots that are ground once all equations, each given by the slots of
    /// its two sides, are solved.
    pub fn ground_after(
        &self,
        equations: impl IntoIterator<Item = (D::Set, D::Set)>,
        meter: &mut Meter,
    ) -> Step<D::Set> {
        let (_, ground, outcome) = PosBudget::new(Self::BUDGET).look_ahead(&self.pos, equations)?;
        meter.record(outcome);
        Ok(ground)
    }

    /// Early pruning, with `ground_after` from the method of that name.
    pub fn prune(&mut self, ground_after: &D::Set, meter: &mut Meter) -> Step {
        self.sharing.prune(&self.pos, ground_after, meter)?;
        self.pos.assume_all_ground(ground_after.iter());
        Ok(())
    }

    pub fn rename(&self, name: impl Fn(usize) -> usize, meter: &mut Meter) -> Step<Self> {
        Ok(Self {
            sharing: self.sharing.rename(&name)?,
            pos: or_true(self.pos.rename(&name), meter),
        })
    }

    /// The state of `terms`, as slots from 0. Without `with_pos`, Pos keeps only what is ground.
    pub fn image(&self, terms: &[Side<D::Set>], with_pos: bool, meter: &mut Meter) -> Step<Self> {
        let is_ground = |&slot: &usize| terms[slot].vars().is_empty();
        let mut image = Self {
            sharing: self.sharing.image(terms, meter)?,
            pos: Pos::all((0..terms.len()).filter(is_ground)),
        };
        // Distinct slots under no formula are unrelated.
        let unrelated = self.pos.is_true() && are_disjoint(terms);
        if (with_pos || !D::KNOWS_SHARING) && !unrelated {
            if terms.len() - image.pos.ground().count() <= Self::BUDGET {
                let lists = terms.iter().map(|term| term.vars().iter());
                let formula = or_true(self.pos.image(lists), meter);
                image.conjoin(&formula, meter);
            } else {
                meter.widen();
            }
        }
        Ok(image)
    }

    pub fn join(&mut self, other: &Self, meter: &mut Meter) -> Step {
        if self.pos != other.pos {
            let mut theirs = other.pos.clone();
            let ours = &self.pos;
            let related: SmallVec<[usize; 16]> = (self.sharing.slots().iter())
                .filter(|&slot| !(ours.is_ground(slot) && theirs.is_ground(slot)))
                .filter(|&slot| ours.support().chain(theirs.support()).any(|at| at == slot))
                .collect();
            for &slot in related.iter().skip(Self::BUDGET) {
                self.pos.project_out(slot);
                theirs.project_out(slot);
            }
            self.pos = or_true(self.pos.or(&theirs), meter);
            if related.len() > Self::BUDGET && self.pos.open_len() > 0 {
                meter.widen();
            }
        }
        self.sharing.join(&other.sharing, meter)
    }

    pub fn return_from_call(
        &mut self,
        success: &Self,
        matches: &[Match<D::Set>],
        drop: &D::Set,
        meter: &mut Meter,
    ) -> Step {
        (self.sharing).return_from_call(&success.sharing, matches, drop, meter)?;
        // A dropped slot is replaced by what its first match makes of it.
        let first = |slot: usize| {
            let at = matches
                .iter()
                .position(|link| link.before.as_variable() == Some(slot));
            at.filter(|_| drop.contains(slot))
        };
        let image = |slot: usize| match first(slot) {
            Some(at) => matches[at].after.vars().iter().collect(),
            None => SmallVec::<[usize; 8]>::from_slice(&[slot]),
        };
        if self.pos.support().any(|slot| drop.contains(slot)) {
            self.substitute(image, meter);
        }
        self.conjoin(&success.pos, meter);
        for (at, link) in matches.iter().enumerate() {
            if link.before.as_variable().and_then(first) != Some(at) {
                let before = D::Set::from_variables(link.before.vars().iter().flat_map(image))?;
                self.relate(&before, link.after.vars(), meter);
            }
        }
        Ok(())
    }

    /// The modes of `terms`, of which none is ground unless it holds no slot.
    pub fn modes(&self, terms: &[Side<D::Set>], meter: &mut Meter) -> Step<Modes> {
        self.sharing.modes(terms, &self.pos, meter)
    }

    /// Adds `left` ↔ `right` to Pos.
    fn relate(&mut self, left: &D::Set, right: &D::Set, meter: &mut Meter) {
        meter.record(PosBudget::new(Self::BUDGET).relate(&mut self.pos, left, right));
    }

    /// Adds `formula` to Pos, or only its ground slots if it would pass the budget.
    fn conjoin(&mut self, formula: &Pos, meter: &mut Meter) {
        meter.record(PosBudget::new(Self::BUDGET).conjoin(&mut self.pos, formula));
    }

    /// Puts the conjunction of `parts` in place of `slot`.
    fn replace(&mut self, slot: usize, parts: &D::Set, meter: &mut Meter) {
        if self.pos.support().any(|own| own == slot) {
            let image = |own: usize| match own == slot {
                true => parts.iter().collect(),
                false => SmallVec::from_slice(&[own]),
            };
            self.substitute(image, meter);
        }
    }

    fn substitute(&mut self, image: impl Fn(usize) -> SmallVec<[usize; 8]>, meter: &mut Meter) {
        let mut room = Self::BUDGET;
        for slot in self.pos.open().collect::<SmallVec<[usize; 16]>>() {
            if let Some(left) = room.checked_sub(image(slot).len()) {
                room = left;
            } else {
                self.pos.project_out(slot);
                meter.widen();
            }
        }
        self.pos = or_true(self.pos.substitute(image), meter);
    }
}

fn are_disjoint<G: VarSet>(terms: &[Side<G>]) -> bool {
    let mut seen = G::default();
    terms.iter().all(|term| {
        let is_new = !seen.intersects(term.vars());
        seen.union_with(term.vars());
        is_new
    })
}

/// A formula too large for Pos is given up.
fn or_true(formula: Result<Pos, sfl_unify::pos_bdd::Error>, meter: &mut Meter) -> Pos {
    formula.unwrap_or_else(|_| {
        meter.widen();
        Pos::truth()
    })
}
