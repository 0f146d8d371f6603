//! The control constructs.

use super::body::{BodyWalk, negate};
use super::cover::is_covered;
use super::exclusion::{Overlap, overlap};
use super::meanings::Meanings;
use super::run::Run;
use super::tally::{Tally, worse};
use super::trace::Visit;
use crate::analysis::results::{ChoiceCause, Surplus};
use crate::builtins::Primitive;
use crate::program::terms::shape;
use crate::syntax::{Kind, Term};

impl BodyWalk<'_, '_> {
    /// A goal that the solver has taken apart, or has not come to.
    pub fn construct(
        &mut self,
        primitive: Primitive,
        goal: Term,
        meanings: &mut Meanings,
        run: &mut Run,
    ) {
        use Primitive::{IfThen, Not, Or, Qualified, SoftIfThen};
        let outer = self.is_compiled_late;
        self.is_compiled_late |= !matches!(primitive, Or | IfThen | SoftIfThen | Not | Qualified);
        self.parts(primitive, goal, meanings, run);
        self.is_compiled_late = outer;
    }

    fn parts(&mut self, primitive: Primitive, goal: Term, meanings: &mut Meanings, run: &mut Run) {
        match primitive {
            Primitive::Or | Primitive::IfThen | Primitive::SoftIfThen => {
                self.disjunction(goal, meanings, run);
            }
            Primitive::Not => {
                let inner = self.opaque(goal.arg(0), &mut meanings.clone());
                negate(&inner, run);
                if self.is_resumed {
                    run.may_fail();
                }
            }
            Primitive::Call if goal.arity() == 1 => run.follow(&self.opaque(goal.arg(0), meanings)),
            Primitive::Exists => run.follow(&self.opaque(goal.arg(1), meanings)),
            Primitive::Once => run.follow(&self.pruned(goal.arg(0), meanings)),
            Primitive::Ignore => {
                self.opaque(goal.arg(0), &mut meanings.clone());
                meanings.touch(goal, self.values);
                run.call(if self.is_resumed {
                    Tally::UNKNOWN
                } else {
                    Tally::DET
                });
            }
            Primitive::Forall => {
                let mut inner = meanings.clone();
                if self.opaque(goal.arg(0), &mut inner).is_live
                    && !self.opaque(goal.arg(1), &mut inner).never_fails()
                {
                    run.may_fail();
                }
            }
            Primitive::Catch => self.catch(goal, meanings, run),
            Primitive::Qualified => {
                let program = self.knowledge.program;
                let named = match goal.arg(0).kind() {
                    Kind::Atom(name) => program.module_named(self.module, name),
                    _ => None,
                };
                let Some(module) = named else {
                    return self.unvisited(goal, meanings, run);
                };
                let outer = std::mem::replace(&mut self.module, module);
                self.walk(goal.arg(1), meanings, run);
                self.module = outer;
            }
            _ => self.unvisited(goal, meanings, run),
        }
    }

    /// A goal in which a cut is local.
    pub fn opaque(&mut self, goal: Term, meanings: &mut Meanings) -> Run {
        let mut inner = Run::new();
        self.walk(goal, meanings, &mut inner);
        inner
    }

    /// The same, of which only the first answer is taken.
    fn pruned(&mut self, goal: Term, meanings: &mut Meanings) -> Run {
        let mut inner = self.opaque(goal, meanings);
        if !self.is_resumed {
            inner.discard_choices();
        }
        inner
    }

    fn catch(&mut self, goal: Term, meanings: &mut Meanings, run: &mut Run) {
        let tried = self.opaque(goal.arg(0), &mut meanings.clone());
        meanings.touch(goal.arg(1), self.values);
        let mut recovery = self.opaque(goal.arg(2), &mut meanings.clone());
        if let Visit::Once(catcher) = self.trace.visit(goal.arg(1)) {
            recovery.call(self.knowledge.wake(catcher.step.args));
        }
        meanings.touch(goal, self.values);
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

    fn disjunction(&mut self, goal: Term, meanings: &mut Meanings, run: &mut Run) {
        let mut arms = Vec::new();
        let mut rest = goal;
        while rest.is(";", 2) || rest.is("|", 2) {
            arms.push(rest.arg(0));
            rest = rest.arg(1);
        }
        arms.push(rest);
        let start = meanings.at_choice();
        let runs: Vec<Run> = arms
            .iter()
            .map(|&arm| self.arm(arm, start.clone()))
            .collect();
        meanings.touch(goal, self.values);

        let branches = |first: usize, second: usize| {
            self.knowledge.surplus(ChoiceCause::Branches {
                clause: self.clause,
                first: arms[first].id(),
                second: arms[second].id(),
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
        let may_prune = |&arm: &Term| !is_guarded(arm) && splices_a_variable(arm);
        tally.may_fail = !is_covered(&runs, self.values)
            || self.is_compiled_late && arms[..arms.len() - 1].iter().any(may_prune);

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

    fn arm(&mut self, arm: Term, mut meanings: Meanings) -> Run {
        let mut run = Run::new();
        let mut body = arm;
        if is_guarded(arm) {
            run.follow(&match arm.is("->", 2) {
                true => self.pruned(arm.arg(0), &mut meanings),
                false => self.opaque(arm.arg(0), &mut meanings),
            });
            (run.may_commit, run.commits) = (true, !self.is_resumed);
            body = arm.arg(1);
        }
        self.walk(body, &mut meanings, &mut run);
        run
    }
}

fn is_guarded(arm: Term) -> bool {
    arm.is("->", 2) || arm.is("*->", 2)
}

/// Whether a variable stands where its value, if that is a cut or an arrow, discards the later
/// branches. It does so only in a goal that is compiled after the variable is bound.
fn splices_a_variable(arm: Term) -> bool {
    let mut pending = vec![arm];
    while let Some(goal) = pending.pop() {
        match shape(goal) {
            Some(("," | ";" | "|", 2)) => pending.extend(goal.args()),
            Some(("->" | "*->" | ":", 2)) => pending.push(goal.arg(1)),
            _ if goal.is_var() => return true,
            _ => {}
        }
    }
    false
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
