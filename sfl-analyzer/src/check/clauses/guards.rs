//! The conditions under which a clause gets to one of its goals.

use super::SureBindings;
use super::matching::{are_identical, clash, head, is_refuted, is_test};
use crate::program::Clause;
use crate::program::form::Goal;
use crate::program::terms::integer;
use crate::syntax::{Kind, Term};

/// What a run has done in the clause when it gets to a goal.
#[derive(Default)]
pub(in crate::check) struct PathToGoal<'a> {
    /// The goals that have succeeded, in order.
    passed: Vec<Term<'a>>,
    /// The conditions that have failed.
    failed: Vec<Term<'a>>,
}

impl<'a> PathToGoal<'a> {
    pub fn new(clause: &'a Clause, goal: Term<'_>) -> Self {
        let Some(site) = clause.lowered().site_at(goal.id()) else {
            return Self::default();
        };
        let mut passed: Vec<_> = site.passed().map(Goal::term).collect();
        passed.reverse();
        let failed = site
            .failed_conditions()
            .into_iter()
            .map(Goal::term)
            .collect();
        Self { passed, failed }
    }

    /// Whether the terms that `call` is written with rule out the clause or this path through it.
    pub fn is_ruled_out_by(&self, clause: &'a Clause, call: Term<'a>) -> bool {
        if call.functor() != head(clause).functor() {
            return false;
        }
        // In a recursive call of this very clause, the variables are not the same ones.
        let mut bindings = SureBindings::new(&clause.tree);
        let pairs = head(clause).args().zip(call.args());
        (pairs.filter(|it| it.1.is_ground())).for_each(|(own, arg)| bindings.unify(own, arg));
        let is_true = |test: &Term<'a>| {
            (test.is("==", 2) || test.is("=", 2)) && {
                let [left, right] = [0, 1].map(|at| bindings.resolve(test.arg(at)));
                left.is_ground() && are_identical(left, right)
            }
        };
        let is_false = |test: &Term<'a>| {
            test.is("=:=", 2) && {
                let [left, right] = [0, 1].map(|at| integer(bindings.resolve(test.arg(at))));
                left.zip(right).is_some_and(|(left, right)| left != right)
            }
        };
        clash(head(clause), call)
            || self.passed.iter().any(is_false)
            || self.passed.iter().any(|&test| is_refuted(test, &bindings))
            || self.failed.iter().any(is_true)
    }

    /// Whether the goal is in the else-branch of a condition.
    pub fn follows_failure(&self) -> bool {
        !self.failed.is_empty()
    }

    /// Whether a test or a failed condition stands on the way.
    pub fn is_guarded(&self) -> bool {
        self.follows_failure() || self.passed.iter().any(|&goal| is_test(goal))
    }

    /// The first goal on the way that holds `var`.
    pub fn binder_of(&self, var: u32) -> Option<Term<'a>> {
        let holds = |goal: &Term<'_>| goal.subterms().any(|part| part.kind() == Kind::Var(var));
        self.passed.iter().copied().find(holds)
    }

    /// Whether the way depends on how a goal that may bind `var` has ended: it tests another of
    /// that goal's variables, or repeats one of its conditions.
    pub fn asks_about_binder_of(&self, var: u32) -> bool {
        let has = |term: Term<'_>, kind| term.subterms().any(|part| part.kind() == kind);
        let Some(binder) = self.binder_of(var) else {
            return false;
        };
        let later = self
            .passed
            .iter()
            .skip_while(|it| it.id() != binder.id())
            .skip(1);
        later.chain(&self.failed).any(|&goal| {
            let shares = |part: Term<'_>| {
                part.is_var() && part.kind() != Kind::Var(var) && has(binder, part.kind())
            };
            let is_condition =
                |part: Term<'_>| part.is("->", 2) && are_identical(part.arg(0), goal);
            is_test(goal) && goal.args().any(shares) || binder.subterms().any(is_condition)
        })
    }
}
