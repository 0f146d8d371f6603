//! Tests, which bind nothing and only narrow the state.

use sfl_unify::VarSet;
use smallvec::SmallVec;

use super::{Cell, CellId, Frame, NO_CELL};
use crate::analysis::budgets::UNIFICATION_FUEL;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::step::{Step, Stop, ensure};

impl<D: SharingDomain> Frame<'_, D> {
    /// The term is found to have one of `kinds`.
    pub fn narrow(&mut self, term: CellId, kinds: Kinds) -> Step {
        self.assume_type(term, kinds.into())
    }

    /// The terms are found to be ground.
    pub fn assume_ground(&mut self, terms: &[CellId]) -> Step {
        let (slots, has_fresh) = self.slots_in(terms)?;
        ensure(!has_fresh)?;
        if slots.is_empty() {
            return Ok(());
        }
        self.product.assume_ground(&slots)?;
        self.settle()
    }

    /// The two terms are found to be identical.
    pub fn assume_identical(&mut self, left: CellId, right: CellId) -> Step {
        let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(left, right)];
        for _ in 0..UNIFICATION_FUEL {
            let Some((left, right)) = pending.pop() else {
                return Ok(());
            };
            let (left, right) = self.in_order(left, right);
            match (self.cells[left as usize], self.cells[right as usize]) {
                _ if left == right => {}
                (Cell::Fresh { .. }, _) => return Err(Stop::Fail),
                (Cell::Struct { .. }, Cell::Struct { .. }) => {
                    pending.extend(self.argument_pairs(left, right)?);
                }
                (Cell::Leaf { slot, watchers, .. }, Cell::Leaf { slot: other, .. }) => {
                    self.guard.may_fail();
                    let own = D::Set::singleton(slot.into())?;
                    let known = self.type_of(left);
                    let other_set = D::Set::singleton(other.into())?;
                    self.product
                        .assume_alike(&own, &other_set, &mut self.meter)?;
                    if self.is_linear(left)? {
                        self.product.sharing_mut().assume_linear(other.into())?;
                    }
                    ensure(!self.product.sharing().is_unsatisfiable())?;
                    self.product.project_out(&own)?;
                    self.owners[usize::from(slot)] = NO_CELL;
                    self.set(left, Cell::Ref(right));
                    self.watch(right, watchers);
                    self.settle()?;
                    self.assume_type(right, known)?;
                }
                (Cell::Leaf { slot, .. }, _) if !self.is_ground(right) => {
                    self.guard.may_fail();
                    let (slots, has_fresh) = self.slots_in(&[right])?;
                    ensure(!has_fresh)?;
                    let own = D::Set::singleton(slot.into())?;
                    self.product.assume_alike(&own, &slots, &mut self.meter)?;
                    self.settle()?;
                    self.assume_type(left, self.type_of(right))?;
                    self.refine(right, self.type_of(left))?;
                }
                _ => {
                    if matches!(self.cells[left as usize], Cell::Leaf { .. }) {
                        self.require(left, self.sure_kinds(left, right));
                        self.assume_type(left, self.type_of(right))?;
                    }
                    self.assume_ground(&[left, right])?;
                    self.meet_ground(left, right)?;
                }
            }
        }
        self.guard.may_fail();
        Ok(())
    }
}
