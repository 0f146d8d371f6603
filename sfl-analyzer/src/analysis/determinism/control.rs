//! The control constructs.

use super::body::{BodyWalk, negate};
use super::cover::is_covered;
use super::exclusion::{Overlap, overlap};
use super::meanings::Meanings;
use super::run::Run;
use super::tally::{Tally, worse};
use super::trace::Visit;
use crate::analysis::results::{ChoiceCause, Surplus};
use crate::program::form::{Arm, Goal, Goals, in_cut_scope};

impl BodyWalk<'_, '_> {
    pub fn negation(&mut self, goal: Goal, meanings: &Meanings, run: &mut Run) {
        let inner = self.local(goal, false, &mut meanings.clone());
        negate(&inner, run);
        if self.is_resumed {
            run.may_fail();
        }
    }

    pub fn forall(&mut self, generator: Goal, test: Goal, meanings: &Meanings, run: &mut Run) {
        let mut inner = meanings.clone();
        if self.local(generator, false, &mut inner).is_live
            && !self.local(test, false, &mut inner).never_fails()
        {
            run.may_fail();
        }
    }

    /// A goal in which a cut is local. If it `prunes`, only its first answer is taken.
    pub fn local(&mut self, goal: Goal, prunes: bool, meanings: &mut Meanings) -> Run {
        let mut inner = Run::new();
        self.walk(goal, meanings, &mut inner);
        if prunes && !self.is_resumed {
            inner.discard_choices();
        }
        inner
    }

    pub fn catch(
        &mut self,
        goal: Goal,
        [tried, catcher, recovery]: [Goal; 3],
        meanings: &mut Meanings,
        run: &mut Run,
    ) {
        let tried = self.local(tried, false, &mut meanings.clone());
        meanings.touch(catcher.term(), self.values);
        let mut recovery = self.local(recovery, false, &mut meanings.clone());
        if let Visit::Once(catcher) = self.trace.visit(catcher) {
            recovery.call(self.knowledge.wake(catcher.step.args));
        }
        meanings.touch(goal.term(), self.values);
        let mut tally = Tally::DET;
        for part in [&tried, &recovery] {
            tally.may_fail |= !part.never_fails();
            if part.is_live {
                tally = tally.join(Tally {
                    may_fail: false,
                    ..part.pending
                });
            }
        }
        // Backtracking into the goal may raise, and so add the answers of the recovery.
        if tried.is_live && recovery.is_live && tried.pending.choice_point != Surplus::Never {
            tally.second_answer = worse(tally.second_answer, Surplus::Unknown);
        }
        run.call(tally);
        run.is_live = tried.is_live || recovery.is_live;
    }

    pub fn choice(&mut self, goal: Goal, arms: Goals, meanings: &mut Meanings, run: &mut Run) {
        let arms: Vec<Arm> = arms.arms().collect();
        let start = meanings.at_choice();
        let runs: Vec<Run> = arms
            .iter()
            .map(|&arm| self.arm(arm, start.clone()))
            .collect();
        meanings.touch(goal.term(), self.values);

        let branches = |first: usize, second: usize| {
            self.knowledge.surplus(ChoiceCause::Branches {
                clause: self.clause,
                first: arms[first].term.id(),
                second: arms[second].term.id(),
            })
        };
        let mut tally = answers_of(&runs, self.knowledge.explains, branches);
        let open = |at: &usize| runs[*at].is_live && !runs[*at].commits;
        if let Some(first) = (0..runs.len() - 1).find(open) {
            let surplus = match runs[first].may_commit {
                true => Surplus::Unknown,
                false => branches(first, first + 1),
            };
            tally.choice_point = worse(tally.choice_point, surplus);
        }
        // A variable that has become a cut or an arrow, before its goal is compiled, discards the
        // later branches.
        let may_prune =
            |arm: &Arm| arm.condition.is_none() && in_cut_scope(arm.term).any(|goal| goal.is_var());
        tally.may_fail = !is_covered(&runs, self.values)
            || goal.is_in_argument() && arms[..arms.len() - 1].iter().any(may_prune);

        run.is_live = runs.iter().any(|arm| arm.is_live);
        if runs.iter().all(|arm| !arm.is_live || arm.cuts) {
            (run.cuts, run.commits) = (true, true);
            run.discard_choices();
        }
        run.call(tally);
        if runs.iter().any(|arm| arm.may_cut) {
            (run.may_cut, run.may_commit) = (true, true);
        }
        if runs.iter().any(|arm| arm.fails_after_cut) {
            run.may_fail();
        }
    }

    fn arm(&mut self, arm: Arm, mut meanings: Meanings) -> Run {
        let mut run = Run::new();
        if let Some(condition) = arm.condition {
            run.follow(&self.local(condition, !arm.is_soft, &mut meanings));
            (run.may_commit, run.commits) = (true, !self.is_resumed);
        }
        self.walk(arm.body, &mut meanings, &mut run);
        run
    }
}

/// The surplus of a choice, but for the choice point that it leaves itself. `cause` names two of
/// its alternatives.
pub(super) fn answers_of(
    runs: &[Run],
    explains: bool,
    cause: impl Fn(usize, usize) -> Surplus,
) -> Tally {
    let pending = runs.iter().filter(|run| run.is_live).map(|run| run.pending);
    let within = pending.fold(Tally::DET, Tally::join);
    let is_settled = match within.second_answer {
        Surplus::Never => false,
        Surplus::Unknown => !explains,
        Surplus::Can(_) => true,
    };
    let between = match (!is_settled).then(|| overlap(runs, explains)).flatten() {
        None => Surplus::Never,
        Some(Overlap::Possible) => Surplus::Unknown,
        Some(Overlap::Shown(first, second)) => cause(first, second),
    };
    let between = Tally {
        second_answer: between,
        ..Tally::DET
    };
    Tally {
        may_fail: false,
        ..within.join(between)
    }
}
