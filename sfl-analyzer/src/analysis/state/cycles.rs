//! Whether a unification may build a cyclic term.

use super::unify::Equations;
use super::{Cell, CellId, Frame};
use crate::analysis::budgets::UNIFICATION_FUEL;
use crate::analysis::domain::SharingDomain;
use crate::analysis::step::{Step, Stop};

impl<D: SharingDomain> Frame<'_, D> {
    /// Notes if the `equations`, which are made on a copy of this frame and solved
    /// from left to right, may fail the occurs check.
    pub(super) fn look_for_cycle(&mut self, equations: impl FnOnce(&mut Self) -> Step<Equations>) {
        let mut copy = self.branch();
        let found = equations(&mut copy).and_then(|equations| copy.may_build_cycle(equations));
        if matches!(found, Ok(true) | Err(Stop::Overflow)) {
            self.may_cycle = true;
        }
    }

    fn may_build_cycle(&mut self, mut pending: Equations) -> Step<bool> {
        pending.reverse();
        for _ in 0..UNIFICATION_FUEL {
            let Some((left, right)) = pending.pop() else {
                return Ok(false);
            };
            let (left, right) = self.in_order(left, right);
            if left == right {
                continue;
            }
            if let Cell::Struct { .. } = self.cell(left) {
                pending.extend(self.argument_pairs(left, right)?);
            } else if !self.is_acyclic(left, right)? {
                return Ok(true);
            } else if !pending.is_empty() {
                self.unify_all(smallvec::smallvec![(left, right)])?;
            }
        }
        Ok(true)
    }

    /// Two variables make no cycle, and nor do two independent terms of which one is linear.
    fn is_acyclic(&mut self, left: CellId, right: CellId) -> Step<bool> {
        if self.is_free(left) && self.is_free(right) {
            return Ok(true);
        }
        Ok(!self.may_share(&[left], &[right])?
            && (self.is_linear(left)? || self.is_linear(right)?))
    }
}
