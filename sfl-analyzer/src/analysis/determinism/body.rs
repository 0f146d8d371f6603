//! Follows the control of one clause.

use super::goals::{GoalSite, Knowledge};
use super::hazards::is_impure;
use super::meanings::{Meanings, PureTest};
use super::run::Run;
use super::tally::Tally;
use super::trace::{ClauseTrace, SiteTrace, Visit};
use super::values::Values;
use crate::analysis::results::{ArgumentStates, Context};
use crate::builtins::{Primitive, Record};
use crate::program::Target;
use crate::program::form::{Goal, GoalKind, Grouping};
use crate::syntax::Term;

pub(super) struct BodyWalk<'a, 'k> {
    pub knowledge: &'k Knowledge<'a>,
    pub context: &'a Context,
    pub values: &'k mut Values,
    pub trace: &'k ClauseTrace<'a>,
    pub clause: u32,
    /// An earlier goal may have been suspended, so a cut from here on may prune nothing.
    pub is_resumed: bool,
}

impl<'a> BodyWalk<'a, '_> {
    pub fn walk(&mut self, goal: Goal, meanings: &mut Meanings, run: &mut Run) {
        if !run.is_live {
            return;
        }
        match goal.kind() {
            GoalKind::Commit => self.cut(run),
            GoalKind::Call(_) if goal.term().is("!", 0) => self.cut(run),
            GoalKind::Call(_) | GoalKind::Meta | GoalKind::Catcher | GoalKind::Collect { .. } => {
                match self.trace.visit(goal) {
                    Visit::Once(trace) => self.site(goal, trace, meanings, run),
                    Visit::Repeatedly => self.unknown(goal, meanings, run),
                    Visit::Never => run.is_live = false,
                }
            }
            GoalKind::All(goals) => goals.for_each(|goal| self.walk(goal, meanings, run)),
            GoalKind::Choice(arms) => self.choice(goal, arms, meanings, run),
            GoalKind::Either(_) => self.unknown(goal, meanings, run),
            GoalKind::Not(inner) => self.negation(inner, meanings, run),
            GoalKind::Forall(generator, test) => self.forall(generator, test, meanings, run),
            GoalKind::Local { goal, prunes } => run.follow(&self.local(goal, prunes, meanings)),
            GoalKind::Solutions { collect, .. } => self.walk(collect, meanings, run),
            GoalKind::Catch {
                goal: tried,
                catcher,
                recovery,
            } => {
                self.catch(goal, [tried, catcher, recovery], meanings, run);
            }
        }
    }

    pub fn cut(&self, run: &mut Run) {
        (run.may_cut, run.may_commit) = (true, true);
        if !self.is_resumed {
            (run.cuts, run.commits) = (true, true);
            run.discard_choices();
        }
    }

    fn unknown(&mut self, goal: Goal, meanings: &mut Meanings, run: &mut Run) {
        note_hidden_cut(goal, run);
        self.is_resumed |= self
            .knowledge
            .hazards
            .may_suspend(self.context.predicate, None);
        meanings.touch(goal.term(), self.values);
        run.call(Tally::UNKNOWN);
    }

    fn site(&mut self, site: Goal, trace: SiteTrace<'a>, meanings: &mut Meanings, run: &mut Run) {
        let (goal, step) = (site.term(), trace.step);
        let is_grouped = matches!(site.kind(), GoalKind::Collect { is_grouped: true });
        let target = match site.kind() {
            GoalKind::Collect { .. } => Some(Target::Primitive(Primitive::Construct)),
            _ => site.target(),
        };
        meanings.learn(goal, step.args);
        let builtin = (target.filter(|target| target.predicate().is_none()))
            .and_then(|target| target.record(self.knowledge.program, goal.functor()?));
        if let Some(record) = builtin.filter(|_| !trace.has_dispatches()) {
            if goal.is("$", 0) {
                return self.cut(run);
            }
            let mut own = Run::new();
            if self.unification_or_test((goal, record), step.args, meanings, &mut own) {
                // The solver runs `\+ var(X)` as `nonvar(X)`, and notes that under `var(X)`.
                if goal.is("var", 1) || goal.is("nonvar", 1) {
                    let (holds, fails) = match goal.is("var", 1) {
                        true => (step.args.free, step.args.bound),
                        false => (step.args.bound, step.args.free),
                    };
                    return follow(run, own, holds.contains(0), !fails.contains(0));
                }
                return follow(
                    run,
                    own,
                    step.is_sure && !step.args.in_store,
                    step.may_succeed,
                );
            }
        }
        note_hidden_cut(site, run);
        let site = GoalSite {
            context: self.context,
            clause: self.clause,
            trace,
        };
        if self.knowledge.may_suspend(site) {
            self.is_resumed = true;
            run.may_fail();
        }
        run.call(match is_grouped && self.has_one_group(goal, meanings) {
            true => Tally::SEMIDET.join(self.knowledge.wake(step.args)),
            false => self.knowledge.goal(site, goal, target),
        });
        meanings.touch(goal, self.values);
        run.is_live = step.may_succeed;
    }

    /// Whether the variables by which `bagof/3` groups its solutions are all ground.
    fn has_one_group(&self, goal: Term, meanings: &Meanings) -> bool {
        (Grouping::of(goal).witnesses.iter())
            .all(|&var| meanings.is_ground_variable(var, self.values))
    }

    /// Gives `false`, and does nothing, if the built-in is neither.
    fn unification_or_test(
        &mut self,
        (goal, record): (Term, &Record),
        args: ArgumentStates,
        meanings: &mut Meanings,
        run: &mut Run,
    ) -> bool {
        let may_bind = match (record.name, record.arity()) {
            ("=", 2) => meanings.equate(goal, args, run, self.values),
            ("is", 2) => {
                let is_pure = self.is_pure(goal, args.integer.contains(1));
                meanings.evaluate((goal, args), is_pure, run, self.values)
            }
            ("\\=", 2) => {
                let mut equation = Run::new();
                meanings
                    .clone()
                    .equate(goal, args, &mut equation, self.values);
                negate(&equation, run);
                false
            }
            _ => {
                let Some(test) = PureTest::of(record) else {
                    return false;
                };
                let are_integers = args.integer.contains(0) && args.integer.contains(1);
                let is_pure =
                    !matches!(test, PureTest::Arithmetic(_)) || self.is_pure(goal, are_integers);
                match meanings
                    .condition(test, (goal, args), self.values)
                    .filter(|_| is_pure)
                {
                    Some(condition) => run.test(condition),
                    None => run.may_fail(),
                }
                false
            }
        };
        if may_bind {
            run.call(self.knowledge.wake(args));
        }
        true
    }

    /// Whether the expressions of an arithmetic goal have the same value each time.
    fn is_pure(&self, goal: Term, are_integers: bool) -> bool {
        !goal.subterms().any(is_impure)
            && (are_integers || !self.knowledge.hazards.has_impure_expressions())
    }
}

/// Adds a built-in, of which the solver may know more than its conditions show.
fn follow(run: &mut Run, mut own: Run, is_sure: bool, may_succeed: bool) {
    if is_sure {
        own.forget_failure();
    }
    own.is_live = may_succeed;
    run.follow(&own);
}

/// Adds the negation of `inner`.
pub(super) fn negate(inner: &Run, run: &mut Run) {
    match inner.sole_condition() {
        _ if !inner.is_live => {}
        Some(condition) => run.test(condition.negated()),
        None => run.may_fail(),
    }
}

/// A control construct that the solver ran as one goal may cut the clause.
fn note_hidden_cut(goal: Goal, run: &mut Run) {
    if goal.sites().any(Goal::hides_cut) {
        (run.may_cut, run.may_commit) = (true, true);
    }
}
