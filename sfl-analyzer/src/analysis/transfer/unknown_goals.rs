//! Goals whose functor the state does not know. They call what the names that flow to them can.

use std::sync::Arc;

use super::Transfer;
use super::meta::Home;
use crate::analysis::budgets::MAX_DISPATCHED_NAMES;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::{FlowSite, GoalTargets};
use crate::analysis::results::{Dispatch, EventKind, Evidence};
use crate::analysis::state::{Cell, CellId, Cells, Frame};
use crate::analysis::step::{Step, Stop, ensure};
use crate::program::form::{Construct, GrammarPart};
use crate::program::{Key, ModuleId, Origin};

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
        // A goal within one of the cases is not taken apart again, so that this ends.
        if !self.is_dispatching && frame.functor(goal).is_none() {
            if let Home::Module(module) = home
                && let Some(functors) = possible_functors(frame, goal, extra.len())
            {
                return self.dispatch_by_type(frame, &functors, &terms, module);
            }
            let targets = self.goal_targets();
            let is_listed = targets.named.iter().any(|&(_, added)| added == extra.len());
            if is_listed && !targets.is_exposed {
                return self.dispatch_by_names(frame, &targets, &terms);
            }
        }
        self.lose_goal();
        self.havoc_by_unseen_goal(frame, &terms)
    }

    fn goal_targets(&self) -> Arc<GoalTargets> {
        (self.facts).targets(FlowSite::goal(self.predicate, self.clause, self.node))
    }

    /// `terms` are the goal and its further arguments.
    fn dispatch_by_type(
        &mut self,
        frame: &mut Frame<'r, D>,
        functors: &[Key],
        terms: &[CellId],
        module: ModuleId,
    ) -> Step {
        frame.narrow(terms[0], Kinds::NONVAR)?;
        self.dispatch(frame, functors, |run, branch, &(name, arity)| {
            let mut args: Cells = (0..arity).map(|_| branch.push(Cell::FRESH)).collect();
            let goal = if arity == 0 {
                branch.atom(name)
            } else {
                branch.compound(name, &args)?
            };
            branch.unify(goal, terms[0])?;
            args.extend_from_slice(&terms[1..]);
            let goal = if args.is_empty() {
                goal
            } else {
                branch.compound(name, &args)?
            };
            run.call_term(branch, goal, &[], module)
        })
    }

    /// Calls each name, with parts of the goal and then the other `terms` as its arguments.
    fn dispatch_by_names(
        &mut self,
        frame: &mut Frame<'r, D>,
        targets: &GoalTargets,
        terms: &[CellId],
    ) -> Step {
        let (goal, extra) = (terms[0], &terms[1..]);
        let named = targets
            .named
            .iter()
            .filter(|&&(_, added)| added == extra.len());
        let cases: Vec<_> = named
            .map(Some)
            .chain(targets.has_unseen.then_some(None))
            .collect();
        self.dispatch(frame, &cases, |run, branch, case| {
            let Some((named, _)) = case else {
                return run.havoc_by_unseen_goal(branch, terms);
            };
            let own = named.arity - extra.len();
            ensure(own == 0 || !branch.kinds(goal).within(Kinds::ATOMIC))?;
            let mut args = (0..own)
                .map(|_| branch.part(goal))
                .collect::<Step<Cells>>()?;
            args.extend_from_slice(extra);
            run.invoke(branch, named.target, named.name, args, named.module)
        })
    }

    /// Joins what `call` makes of the frame in each of the cases.
    fn dispatch<T>(
        &mut self,
        frame: &mut Frame<'r, D>,
        cases: &[T],
        call: impl Fn(&mut Self, &mut Frame<'r, D>, &T) -> Step,
    ) -> Step {
        // Not every case need come with these arguments, so what goes wrong is no finding.
        let setting = self.setting;
        (
            self.setting.caught,
            self.setting.tested,
            self.is_dispatching,
        ) = (true, true, true);
        let mut joined = None;
        for case in cases {
            let exit = self.aside(frame, |run, branch| call(run, branch, case))?;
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
                source: targets.source.map(Box::new),
                volatile,
            });
        }
        // With no predicate, the event still tells what is assumed of names from text.
        if !targets.predicates.is_empty() || targets.is_mixed || targets.is_from_text {
            self.note(EventKind::ReachesNames { targets, volatile });
        }
    }

    /// It binds and aliases the terms, and may delay goals on them if its module can.
    pub(super) fn havoc_by_unseen_goal(&self, frame: &mut Frame<'r, D>, terms: &[CellId]) -> Step {
        let module = self.env.module(self.code.source.module);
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

/// The functors of a goal, if its type lists them and each names a predicate by itself.
fn possible_functors<D: SharingDomain>(
    frame: &Frame<D>,
    goal: CellId,
    extra: usize,
) -> Option<Vec<Key>> {
    let known = frame.type_of(goal);
    let atoms = known.atoms()?.iter().map(|&name| (name, 0));
    let functors: Vec<Key> = atoms.chain(known.records()?).collect();
    let is_plain = |&(name, arity): &Key| match GrammarPart::named(&name, arity) {
        GrammarPart::Construct(Construct::Qualified) => false,
        GrammarPart::Nonterminal => true,
        _ => extra == 0,
    };
    let is_listed = known
        .kinds()
        .within(Kinds::VAR | Kinds::ATOM | Kinds::RECORD | Kinds::NUMBER);
    (is_listed
        && (1..=MAX_DISPATCHED_NAMES).contains(&functors.len())
        && functors.iter().all(is_plain))
    .then_some(functors)
}
