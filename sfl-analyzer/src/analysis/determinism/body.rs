//! Follows the control of one clause.

use super::goals::{GoalSite, Knowledge};
use super::hazards::is_impure;
use super::meanings::{Meanings, PureTest};
use super::run::Run;
use super::tally::Tally;
use super::trace::{ClauseTrace, SiteTrace, Visit};
use super::values::Values;
use crate::analysis::budgets::MAX_CONTROL_NESTING;
use crate::analysis::ir::{Target, variables_of};
use crate::analysis::results::{ArgumentStates, Context};
use crate::builtins::Primitive;
use crate::program::ModuleId;
use crate::syntax::Term;

pub(super) struct BodyWalk<'a, 'k> {
    pub knowledge: &'k Knowledge<'a>,
    pub context: &'a Context,
    pub values: &'k mut Values,
    pub trace: &'k ClauseTrace<'a>,
    pub clause: u32,
    pub module: ModuleId,
    pub depth: u32,
    /// An earlier goal may have been suspended, so a cut from here on may prune nothing.
    pub is_resumed: bool,
    /// The goal is part of an argument that is compiled when it is called.
    pub is_compiled_late: bool,
}

impl<'a> BodyWalk<'a, '_> {
    pub fn walk(&mut self, mut goal: Term, meanings: &mut Meanings, run: &mut Run) {
        self.depth += 1;
        while goal.is(",", 2)
            && matches!(self.trace.visit(goal), Visit::Never)
            && !self.is_too_deep()
        {
            self.walk(goal.arg(0), meanings, run);
            goal = goal.arg(1);
        }
        if run.is_live {
            self.conjunct(goal, meanings, run);
        }
        self.depth -= 1;
    }

    fn is_too_deep(&self) -> bool {
        self.depth > 2 * MAX_CONTROL_NESTING
    }

    fn conjunct(&mut self, goal: Term, meanings: &mut Meanings, run: &mut Run) {
        if goal.is("!", 0) {
            return self.cut(run);
        }
        let program = self.knowledge.program;
        let resolve = |(name, arity)| Target::resolve(program, self.module, name, arity);
        let (target, other) = goal.functor().map(resolve).unzip();
        match (self.trace.visit(goal), target) {
            _ if self.is_too_deep() || other.flatten().is_some() => {
                self.unknown(goal, meanings, run)
            }
            (Visit::Once(trace), _) => self.site(goal, target, trace, meanings, run),
            (Visit::Repeatedly, _) => self.unknown(goal, meanings, run),
            (Visit::Never, Some(Target::Primitive(primitive))) => {
                self.construct(primitive, goal, meanings, run);
            }
            (Visit::Never, _) => self.unvisited(goal, meanings, run),
        }
    }

    pub fn cut(&self, run: &mut Run) {
        (run.may_cut, run.may_commit) = (true, true);
        if !self.is_resumed {
            (run.cuts, run.commits) = (true, true);
            run.discard_choices();
        }
    }

    /// No run gets to a goal that the solver did not come to.
    pub fn unvisited(&mut self, goal: Term, meanings: &mut Meanings, run: &mut Run) {
        if self.trace.enters(goal) {
            self.unknown(goal, meanings, run);
        } else {
            run.is_live = false;
        }
    }

    fn unknown(&mut self, goal: Term, meanings: &mut Meanings, run: &mut Run) {
        note_hidden_cut(goal, run);
        self.is_resumed |= self
            .knowledge
            .hazards
            .may_suspend(self.context.predicate, None);
        meanings.touch(goal, self.values);
        run.call(Tally::UNKNOWN);
    }

    fn site(
        &mut self,
        goal: Term,
        target: Option<Target>,
        trace: SiteTrace<'a>,
        meanings: &mut Meanings,
        run: &mut Run,
    ) {
        let step = trace.step;
        meanings.learn(goal, step.args);
        let is_builtin = matches!(target, Some(Target::Primitive(_) | Target::Signature(_)));
        if is_builtin && !trace.has_dispatches() {
            if goal.is("$", 0) {
                return self.cut(run);
            }
            let mut own = Run::new();
            if self.unification_or_test(goal, step.args, meanings, &mut own) {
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
        let site = GoalSite {
            context: self.context,
            clause: self.clause,
            trace,
        };
        if trace.has_dispatches() {
            note_hidden_cut(goal, run);
        }
        if self.knowledge.may_suspend(site) {
            self.is_resumed = true;
            run.may_fail();
        }
        run.call(match target {
            Some(Target::Primitive(Primitive::Bagof)) if self.has_one_group(goal, meanings) => {
                Tally::SEMIDET.join(self.knowledge.wake(step.args))
            }
            _ => self.knowledge.goal(site, goal, target),
        });
        meanings.touch(goal, self.values);
        run.is_live = step.may_succeed;
    }

    /// Whether the variables by which `bagof/3` groups its solutions are all ground.
    fn has_one_group(&self, goal: Term, meanings: &Meanings) -> bool {
        let mut local: Vec<u32> = variables_of(goal.arg(0)).collect();
        let mut inner = goal.arg(1);
        while inner.is("^", 2) {
            local.extend(variables_of(inner.arg(0)));
            inner = inner.arg(1);
        }
        local.sort_unstable();
        variables_of(inner).all(|var| {
            local.binary_search(&var).is_ok() || meanings.is_ground_variable(var, self.values)
        })
    }

    /// Gives `false`, and does nothing, if the built-in is neither.
    fn unification_or_test(
        &mut self,
        goal: Term,
        args: ArgumentStates,
        meanings: &mut Meanings,
        run: &mut Run,
    ) -> bool {
        let Some((name, arity)) = goal.functor() else {
            return false;
        };
        let may_bind = match (name.as_str(), arity) {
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
                let Some(test) = PureTest::lookup(name, arity) else {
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
fn note_hidden_cut(goal: Term, run: &mut Run) {
    let is_transparent = [",", ";", "|", "->", "*->", ":"]
        .iter()
        .any(|name| goal.is(name, 2));
    if is_transparent && goal.subterms().any(|part| part.is("!", 0)) {
        (run.may_cut, run.may_commit) = (true, true);
    }
}
