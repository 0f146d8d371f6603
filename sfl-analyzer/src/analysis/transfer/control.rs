//! Disjunction, if-then-else and `catch/3`.

use sfl_unify::Kind;

use super::Transfer;
use crate::analysis::domain::Kinds;
use crate::analysis::domain::SharingDomain;
use crate::analysis::ir::{Arm, Catch};
use crate::analysis::state::{Frame, Guard, NonFailure};
use crate::analysis::step::{Step, Stop, attempt};
use crate::syntax::Term;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn choice(&mut self, frame: &mut Frame<'r, D>, arms: &[Arm], end: u32) -> Step {
        let mut joined = None;
        for (at, arm) in arms.iter().enumerate() {
            let Some(condition) = &arm.condition else {
                // Only an arm that is reached past failed conditions alone keeps its guard.
                if at + 1 < arms.len() {
                    frame.guard.may_fail();
                    let exit = self.aside(frame, |run, branch| run.tested(branch, &arm.body))?;
                    self.join_exit(&mut joined, exit, end)?;
                    continue;
                }
                if attempt(self.tested(frame, &arm.body))?.is_none() {
                    break;
                }
                return joined.map_or(Ok(()), |other| frame.join(other, self.needed_after(end)));
            };
            let mut branch = frame.branch();
            if !branch.coarse {
                branch.guard = Guard::start();
            }
            if attempt(self.tested(&mut branch, condition))?.is_none() {
                continue;
            }
            let non_failure = branch.guard.non_failure;
            branch.guard.follow(&frame.guard);
            let result = self.goal(&mut branch, &arm.body);
            self.take_flags(&mut branch);
            let exit = attempt(result)?.map(|()| branch);
            self.join_exit(&mut joined, exit, end)?;
            frame.guard.may_fail();
            if non_failure != NonFailure::MayFail
                && attempt(frame.assume_failed(non_failure))?.is_none()
            {
                break;
            }
        }
        *frame = joined.ok_or(Stop::Fail)?;
        Ok(())
    }

    /// Adds the exit of one more branch to those that are `joined`.
    pub(super) fn join_exit(
        &self,
        joined: &mut Option<Frame<'r, D>>,
        exit: Option<Frame<'r, D>>,
        end: u32,
    ) -> Step {
        match (joined.as_mut(), exit) {
            (Some(joined), Some(exit)) => joined.join(exit, self.needed_after(end))?,
            (None, exit) => *joined = exit,
            (_, None) => {}
        }
        Ok(())
    }

    pub(super) fn catch(&mut self, frame: &mut Frame<'r, D>, catch: &Catch) -> Step {
        frame.guard.may_fail();
        let outer = self.setting;
        self.setting.caught |= catches_instantiation_error(catch.catcher.term);
        let mut joined = self.aside(frame, |run, branch| run.goal(branch, &catch.goal))?;
        self.setting = outer;
        let recovered = self.aside(frame, |run, branch| {
            run.begin_goal(branch, &catch.catcher)?;
            let ball = branch.new_term(Kind::Any, Kinds::NONVAR)?;
            // The ball is a copy, but one that keeps its attributes.
            if run.may_use_store() {
                branch.havoc_with_store(&[ball])?;
            }
            let caught = branch.unify_terms(std::iter::once((catch.catcher.term, ball)));
            run.witness_result(branch, caught)?;
            run.end_goal(branch, catch.catcher.position)?;
            run.goal(branch, &catch.recovery)
        })?;
        self.join_exit(&mut joined, recovered, catch.end)?;
        *frame = joined.ok_or(Stop::Fail)?;
        Ok(())
    }
}

fn catches_instantiation_error(catcher: Term) -> bool {
    catcher.is_var()
        || catcher.is("error", 2)
            && (catcher.arg(0).is_var() || catcher.arg(0).is("instantiation_error", 0))
}
