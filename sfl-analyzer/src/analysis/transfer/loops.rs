//! Calls that start or continue a loop over the arguments of a term.

use super::Transfer;
use crate::analysis::domain::SharingDomain;
use crate::analysis::ir::Loop;
use crate::analysis::state::Frame;
use crate::analysis::step::Step;
use crate::program::Target;
use crate::program::form::Goal;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// A call of `target`, which is the loop `walk`.
    pub(super) fn call_loop(
        &mut self,
        frame: &mut Frame<'r, D>,
        call: Goal,
        target: Target,
        walk: &Loop,
    ) -> Step {
        let rounds = self
            .code
            .rounds
            .iter()
            .filter(|round| round.position == call.position());
        for &(position, argument) in rounds.clone().flat_map(|round| &round.taken) {
            let argument = frame.build(call.term().tree().term(argument))?;
            self.effects.left_open |= u32::from(!frame.is_ground(argument)) << position;
        }
        self.call_site(frame, call, target)?;
        let is_changed = self.exposure.is_some();
        let left_open = if is_changed {
            u32::MAX
        } else {
            self.callee_left_open
        };
        if rounds.count() > 0 {
            self.effects.left_open |= left_open;
        }
        for term in walk
            .covered_by(call)
            .filter(|term| left_open >> term & 1 == 0)
        {
            let term = frame.build(call.term().arg(term))?;
            frame.make_ground(&[term])?;
        }
        Ok(())
    }
}
