//! Calls that start or continue a loop over the arguments of a term.

use super::Transfer;
use crate::analysis::domain::SharingDomain;
use crate::analysis::ir::{LoopCall, Site, Target, is_number};
use crate::analysis::state::Frame;
use crate::analysis::step::Step;
use crate::program::PredId;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn call_loop(
        &mut self,
        frame: &mut Frame<'r, D>,
        site: &Site,
        callee: PredId,
        call: &LoopCall,
    ) -> Step {
        for &(position, argument) in &call.taken {
            let argument = frame.build(site.term.tree().term(argument))?;
            self.effects.left_open |= u32::from(!frame.is_ground(argument)) << position;
        }
        self.call_site(frame, site, Target::Predicate(callee))?;
        let is_changed = self.exposure.is_some();
        let left_open = if is_changed {
            u32::MAX
        } else {
            self.callee_left_open
        };
        if !call.taken.is_empty() {
            self.effects.left_open |= left_open;
        }
        let Some(walk) = &self.facts.code.of(callee).walk else {
            return Ok(());
        };
        let starts_at_an_end = walk.limit.is_none() || is_number(site.term.arg(walk.counter), "1");
        let arity = walk.limit.unwrap_or(walk.counter);
        for &term in walk
            .terms
            .iter()
            .filter(|&&term| left_open >> term & 1 == 0)
        {
            if starts_at_an_end && call.arities.contains(&(term, arity)) {
                let term = frame.build(site.term.arg(term))?;
                frame.make_ground(&[term])?;
            }
        }
        Ok(())
    }
}
