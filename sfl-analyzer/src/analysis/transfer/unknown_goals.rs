//! Goals whose functor the state does not know. They call what the names that flow to them can.

use std::sync::Arc;

use super::Transfer;
use super::meta::Home;
use crate::analysis::budgets::MAX_DISPATCHED_NAMES;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::GoalTargets;
use crate::analysis::results::{Dispatch, EventKind, Evidence, GoalSetting};
use crate::analysis::state::{CellId, Cells, Frame};
use crate::analysis::step::{Step, Stop};
use crate::program::Origin;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// Calls `goal` with the `extra` arguments.
    pub(super) fn call_unknown(
        &mut self,
        frame: &mut Frame<'r, D>,
        goal: CellId,
        extra: &[CellId],
        home: Home,
    ) -> Step {
        self.note(EventKind::Dispatch(Dispatch::Unknown));
        frame.guard.may_fail();
        let terms: Cells = std::iter::once(goal).chain(extra.iter().copied()).collect();
        if home == Home::Outside {
            return frame.havoc(&terms);
        }
        if self.env.settings.occurs_check {
            self.witness(Evidence::MayCycleAsTerm);
        }
        let targets = self.goal_targets();
        if self.can_dispatch(&targets, extra.len()) && frame.functor(goal).is_none() {
            return self.dispatch(frame, &targets, &terms);
        }
        self.lose_goal();
        self.havoc_by_unseen_goal(frame, &terms)
    }

    fn goal_targets(&self) -> Arc<GoalTargets> {
        (self.facts.flow()).targets(self.env.program, self.predicate, self.clause, self.node)
    }

    /// Whether all the names are here, and few. A goal within one of them is not dispatched again.
    fn can_dispatch(&self, targets: &GoalTargets, extra: usize) -> bool {
        !(self.is_dispatching || targets.is_exposed || targets.is_from_text || targets.has_grammar)
            && targets.opened.is_empty()
            && targets.named.len() <= MAX_DISPATCHED_NAMES
            && targets.named.iter().any(|&(_, added)| added == extra)
    }

    /// Calls each name, with parts of the goal and then the other `terms` as its arguments.
    fn dispatch(
        &mut self,
        frame: &mut Frame<'r, D>,
        targets: &GoalTargets,
        terms: &[CellId],
    ) -> Step {
        let (goal, extra) = (terms[0], &terms[1..]);
        // Not every name need come with these arguments, so what goes wrong is no finding.
        let setting = std::mem::replace(
            &mut self.setting,
            GoalSetting {
                caught: true,
                tested: true,
            },
        );
        self.is_dispatching = true;
        let mut joined = None;
        if targets.has_unseen {
            joined = self.aside(frame, |run, branch| run.havoc_by_unseen_goal(branch, terms))?;
        }
        for &(named, _) in targets
            .named
            .iter()
            .filter(|&&(_, added)| added == extra.len())
        {
            let own = named.arity - extra.len();
            if own > 0 && frame.kinds(goal).within(Kinds::ATOMIC) {
                continue;
            }
            let exit = self.aside(frame, |run, branch| {
                let mut args = (0..own)
                    .map(|_| branch.part(goal))
                    .collect::<Step<Cells>>()?;
                args.extend_from_slice(extra);
                run.invoke(branch, named.target, named.name, args, named.module)
            })?;
            self.join_exit(&mut joined, exit, self.position.saturating_sub(1))?;
        }
        (self.is_dispatching, self.setting) = (false, setting);
        *frame = joined.ok_or(Stop::Fail)?;
        frame.guard.may_fail();
        Ok(())
    }

    /// Notes what the present goal may call, itself or in a callee, without being followed there.
    pub(super) fn lose_goal(&mut self) {
        let targets = self.goal_targets();
        self.effects.loses_goal |= targets.is_exposed;
        self.may_write_into_goal();
        let volatile = self.written_into_goal();
        for &module in &targets.opened {
            self.note(EventKind::UnknownCall {
                module,
                source: targets.source,
                volatile,
            });
        }
        if !targets.predicates.is_empty() {
            self.note(EventKind::ReachesNames { targets, volatile });
        }
    }

    /// It binds and aliases the terms, and may delay goals on them if its module can.
    pub(super) fn havoc_by_unseen_goal(&self, frame: &mut Frame<'r, D>, terms: &[CellId]) -> Step {
        let module = self.env.program.module(self.code.source.module);
        if module.origin != Origin::Model && self.may_use_store() {
            frame.havoc_with_store(terms)
        } else {
            frame.havoc(terms)
        }
    }

    pub(super) fn may_use_store(&self) -> bool {
        self.facts.reachable(self.code.source.module).store
    }
}
