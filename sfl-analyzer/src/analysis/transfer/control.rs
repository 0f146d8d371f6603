//! Disjunction, if-then-else, negation and `catch/3`.

use sfl_unify::Kind;

use super::Transfer;
use crate::analysis::domain::Kinds;
use crate::analysis::domain::SharingDomain;
use crate::analysis::state::{Frame, Guard, NonFailure};
use crate::analysis::step::{Step, Stop, attempt};
use crate::program::form::{Goal, Goals};
use crate::syntax::Term;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn choice(&mut self, frame: &mut Frame<'r, D>, arms: Goals, end: u32) -> Step {
        let mut joined = None;
        let mut arms = arms.arms().peekable();
        while let Some(arm) = arms.next() {
            let Some(condition) = arm.condition else {
                // Only an arm that is reached past failed conditions alone keeps its guard.
                if arms.peek().is_some() {
                    frame.guard.may_fail();
                    let exit = self.aside(frame, |run, branch| run.tested(branch, arm.body))?;
                    self.join_exit(&mut joined, exit, end)?;
                    continue;
                }
                if attempt(self.tested(frame, arm.body))?.is_none() {
                    break;
                }
                return joined.map_or(Ok(()), |other| frame.join(other, self.needed_after(end)));
            };
            let Some(mut branch) =
                self.condition(frame, |run, branch| run.goal(branch, condition))?
            else {
                continue;
            };
            let non_failure = branch.guard.non_failure;
            branch.guard.follow(&frame.guard);
            let result = self.goal(&mut branch, arm.body);
            self.take_flags(&mut branch);
            let exit = attempt(result)?.map(|()| branch);
            self.join_exit(&mut joined, exit, end)?;
            if attempt(after_failure(frame, non_failure))?.is_none() {
                break;
            }
        }
        *frame = joined.ok_or(Stop::Fail)?;
        Ok(())
    }

    /// A copy of the frame after `test`, with a guard of its own.
    fn condition(
        &mut self,
        frame: &Frame<'r, D>,
        test: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step<Option<Frame<'r, D>>> {
        let mut branch = frame.branch();
        if !branch.coarse {
            branch.guard = Guard::start();
        }
        Ok(attempt(self.tested_by(&mut branch, test))?.map(|()| branch))
    }

    pub(super) fn negation(
        &mut self,
        frame: &mut Frame<'r, D>,
        test: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step {
        match self.condition(frame, test)? {
            Some(branch) => after_failure(frame, branch.guard.non_failure),
            None => Ok(()),
        }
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

    pub(super) fn catch(
        &mut self,
        frame: &mut Frame<'r, D>,
        goal: Goal,
        catcher: Goal,
        recovery: Goal,
    ) -> Step {
        frame.guard.may_fail();
        let outer = self.setting;
        self.setting.caught |= catches_instantiation_error(catcher.term());
        let mut joined = self.aside(frame, |run, branch| run.goal(branch, goal))?;
        self.setting = outer;
        let recovered = self.aside(frame, |run, branch| {
            run.begin_goal(branch, catcher)?;
            let ball = branch.new_term(Kind::Any, Kinds::NONVAR)?;
            // The ball is a copy, but one that keeps its attributes.
            if run.may_use_store() {
                branch.havoc_with_store(&[ball])?;
            }
            let caught = branch.unify_terms(std::iter::once((catcher.term(), ball)));
            run.witness_result(branch, caught)?;
            run.end_goal(branch, catcher.position())?;
            run.goal(branch, recovery)
        })?;
        self.join_exit(&mut joined, recovered, recovery.position())?;
        *frame = joined.ok_or(Stop::Fail)?;
        Ok(())
    }
}

/// Goes on past a condition that has failed, and that could not where `non_failure` says.
fn after_failure<D: SharingDomain>(frame: &mut Frame<D>, non_failure: NonFailure) -> Step {
    frame.guard.may_fail();
    match non_failure {
        NonFailure::MayFail => Ok(()),
        _ => frame.assume_failed(non_failure),
    }
}

fn catches_instantiation_error(catcher: Term) -> bool {
    catcher.is_var()
        || catcher.is("error", 2)
            && (catcher.arg(0).is_var() || catcher.arg(0).is("instantiation_error", 0))
}
