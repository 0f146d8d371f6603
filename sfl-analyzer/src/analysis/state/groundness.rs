//! The Pos formula of a row of terms.

use sfl_unify::{Pos, VarSet};

use super::{CellId, Cells, Frame};
use crate::analysis::domain::SharingDomain;
use crate::analysis::step::Step;

impl<D: SharingDomain> Frame<'_, D> {
    /// `formula`, over the positions of the terms, is found to hold. Nothing is bound.
    pub fn assume_groundness(&mut self, terms: &[CellId], formula: &Pos) -> Step {
        self.assume_ground(&formula.ground().map(|at| terms[at]).collect::<Cells>())?;
        if formula.open_len() == 0 {
            return Ok(());
        }
        let mut slots = vec![D::Set::default(); terms.len()];
        for at in formula.open() {
            slots[at] = self.side(terms[at])?.vars().clone();
        }
        if D::Set::union_of(&slots).len() <= self.meter.config.pos_budget().variables()
            && let Ok(of_slots) = formula.substitute(|at| slots[at].iter())
        {
            self.product.conjoin(&of_slots, &mut self.meter);
        }
        self.settle()
    }

    /// How the groundness of the terms is related, over their positions.
    pub fn groundness(&self, terms: &[CellId]) -> Step<Pos> {
        let ground = Pos::all((0..terms.len()).filter(|&at| self.is_ground(terms[at])));
        if terms.len() - ground.ground().count() < 2 {
            return Ok(ground);
        }
        let mut frame = self.branch();
        let sides = terms.iter().map(|&term| frame.side(term));
        let sides = sides.collect::<Step<Vec<_>>>()?;
        let slots = sides.iter().map(|side| side.vars().iter());
        Ok(frame.product.pos().image(slots).unwrap_or(ground))
    }
}
