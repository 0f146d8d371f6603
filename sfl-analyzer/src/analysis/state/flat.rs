//! Unification in the paper's own setting, where no variable is ever bound to a functor.

use sfl_unify::{Side, VarSet};
use smallvec::SmallVec;

use super::unify::Equations;
use super::{Cell, Frame};
use crate::analysis::budgets::UNIFICATION_FUEL;
use crate::analysis::domain::{SharingDomain, Type};
use crate::analysis::step::Step;

impl<D: SharingDomain> Frame<'_, D> {
    /// Splits the equations down to bindings of variables, prunes early (Theorem 5.2), and gives
    /// each binding to the operator, from left to right.
    pub(super) fn unify_flat(&mut self, mut open: Equations) -> Step {
        let (mut bindings, mut fuel) = (Equations::new(), UNIFICATION_FUEL);
        while let Some((left, right)) = open.pop() {
            let (left, right) = self.in_order(left, right);
            match self.cell(left) {
                _ if left == right => {}
                Cell::Fresh { .. } | Cell::Leaf { .. } => bindings.push((left, right)),
                _ => self.simplify(left, right, &mut open, &mut bindings, &mut fuel)?,
            }
        }
        if bindings.is_empty() {
            return Ok(());
        }
        self.guard.may_fail();
        let mut sides = SmallVec::<[(Side<D::Set>, Side<D::Set>); 8]>::new();
        for (variable, term) in bindings {
            sides.push((self.side(variable)?, self.side(term)?));
        }
        let slots = D::Set::union_of(sides.iter().flat_map(|(s, t)| [s.vars(), t.vars()]));
        self.touch(&slots, |_| Type::ANY);
        if self.meter.early_pruning {
            let variables = sides
                .iter()
                .map(|(s, t)| (s.vars().clone(), t.vars().clone()));
            let ground = self.product.ground_after(variables, &mut self.meter)?;
            self.product.prune_early(&ground, &mut self.meter)?;
        }
        for (variable, term) in &sides {
            self.count_equation(variable, term);
            self.product.unify(variable, term, &mut self.meter)?;
        }
        self.settle()
    }
}
