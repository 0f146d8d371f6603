//! The Pos formula of a row of terms.

use sfl_unify::{Pos, VarSet};

use super::{CellId, Frame};
use crate::analysis::domain::SharingDomain;
use crate::analysis::step::Step;

impl<D: SharingDomain> Frame<'_, D> {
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
