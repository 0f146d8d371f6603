//! Where two branches of a clause meet.

use super::{Cell, Detail, Frame, NO_CELL, TermPattern};
use crate::analysis::domain::SharingDomain;
use crate::analysis::step::Step;

impl<D: SharingDomain> Frame<'_, D> {
    /// Makes this the state after either branch. Only the `needed` variables are kept.
    pub fn join(&mut self, mut other: Self, needed: impl Fn(u32) -> bool) -> Step {
        self.live.retain(|var| needed(*var));
        for &var in other.live.iter().filter(|&&var| needed(var)) {
            if self.vars[var as usize] == NO_CELL {
                self.vars[var as usize] = self.push(Cell::FRESH);
                self.live.push(var);
            }
        }
        for &var in &self.live {
            if other.vars[var as usize] == NO_CELL {
                other.vars[var as usize] = other.push(Cell::FRESH);
            }
        }
        other.live.clone_from(&self.live);
        let terms = self.roots().into_iter().zip(other.roots());
        let terms = terms.map(|(ours, theirs)| ([ours, theirs], Detail::FULL));
        let (pattern, _) = TermPattern::anti_unify([self, &mut other], terms, true)?;
        let roots = self.load(&pattern).terms;
        self.set_roots(&roots);
        self.touched |= other.touched;
        self.may_cycle |= other.may_cycle;
        self.guard.may_fail();
        self.watch_formals();
        Ok(())
    }
}
