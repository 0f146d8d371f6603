//! What each goal does to the state of a clause.
//!
//! In go the form of a clause and the frame of one call. The head and then the goals are run from left
//! to right, as Prolog would. A branch runs on a copy of the frame, and the copies are joined where
//! the branches meet. A call of a predicate asks the [`Table`]. Out come the frame at the exit, the
//! clause's effects, and the events that the results are made from.

mod call;
mod cases;
mod changes;
mod control;
mod database;
mod evidence;
mod grammar;
mod loops;
mod meta;
mod primitives;
mod signatures;
mod solutions;
mod steps;
mod structure;
mod table;
mod unknown_goals;

pub(crate) use changes::Exposure;
pub(crate) use table::{Callee, PortFormulas, Summary, Table};

use crate::analysis::budgets::META_CALL_FUEL;
use crate::analysis::domain::{Modes, SharingDomain};
use crate::analysis::effects::Effects;
use crate::analysis::effects::PredicateChanges;
use crate::analysis::effects::StaticFacts;
use crate::analysis::environment::Environment;
use crate::analysis::ir::{ClauseCode, opposite_test};
use crate::analysis::results::ContextId;
use crate::analysis::results::{Event, EventKind, Evidence, GoalSetting, Positions};
use crate::analysis::state::{CellId, Frame, Guard, NonFailure};
use crate::analysis::step::Step;
use crate::program::form::{Goal, GoalKind, Goals};
use crate::program::{ModuleId, Neck, PredId, Target};
use crate::syntax::NodeId;

/// What a clause means for whether its predicate can fail.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Ending {
    /// If it fails, the next clause is tried.
    #[default]
    Open,
    NeverFails,
    MayCutAndFail,
}

/// One run of one clause.
pub(crate) struct Transfer<'a, 'r, D: SharingDomain> {
    table: &'a mut dyn Table<'r, D>,
    facts: &'r StaticFacts<'r>,
    env: &'r Environment<'r>,
    entry: ContextId,
    predicate: PredId,
    clause: u32,
    code: &'r ClauseCode<'r>,
    /// The module of the caller of a transparent predicate.
    caller: Option<ModuleId>,
    /// `None` if no term of the predicate can change in any context.
    changes: Option<PredicateChanges<'r>>,
    /// `None` if none can in this one.
    exposure: Option<&'a Exposure<'r>>,
    /// One of the names of an unknown goal is being called.
    is_dispatching: bool,
    /// The variables that are shown at each position, if points are wanted.
    points: Vec<Vec<u32>>,
    /// The goal of the source that is being run.
    node: NodeId,
    position: u32,
    /// How many goals that were built while running enclose the present one.
    nesting: u32,
    /// How many more of those this run may open.
    fuel: u32,
    setting: GoalSetting,
    passed: Positions,
    /// A cut within a branch is met before the clause's own.
    cuts_early: bool,
    /// [`Effects::left_open`] of the latest call.
    callee_left_open: u32,
    /// Of the goals before the clause's cut, once that is reached.
    pub commit: Option<NonFailure>,
    /// Whether a budget was passed on a branch that has been given up.
    pub widened: bool,
    /// The same for [`Frame::may_cycle`].
    may_cycle: bool,
    pub effects: Effects,
    pub events: Vec<Event>,
}

impl<'a, 'r, D: SharingDomain> Transfer<'a, 'r, D> {
    pub fn new(
        table: &'a mut dyn Table<'r, D>,
        env: &'r Environment<'r>,
        facts: &'r StaticFacts<'r>,
        (entry, key): (ContextId, Callee),
        clause: u32,
        exposure: Option<&'a Exposure<'r>>,
    ) -> Self {
        let code = &facts.code.of(key.predicate).clauses[clause as usize];
        Self {
            env,
            entry,
            clause,
            code,
            caller: key.caller,
            predicate: key.predicate,
            changes: facts.changes(key.predicate).map(|(changes, _)| changes),
            exposure,
            is_dispatching: false,
            points: (code.points().into_iter().map(|(_, shown)| shown)).collect(),
            node: code.source.head,
            position: 0,
            nesting: 0,
            fuel: META_CALL_FUEL,
            setting: GoalSetting::default(),
            passed: Positions::default(),
            cuts_early: false,
            callee_left_open: 0,
            commit: None,
            widened: false,
            may_cycle: false,
            effects: Effects::default(),
            events: Vec::with_capacity(code.likely_events()),
            table,
            facts,
        }
    }

    /// Takes `frame` from the call to the exit.
    pub fn clause(&mut self, frame: &mut Frame<'r, D>, args: &[CellId]) -> Step {
        frame.begin_clause(self.code.last_use.len());
        if let Some(formulas) = self.first_pass(self.predicate) {
            frame.assume_groundness(args, &formulas.call)?;
        }
        self.start_guard(frame);
        self.note_head(frame, args);
        let pairs = self.code.head().args().zip(args.iter().copied());
        let matched = match self.code.source.neck {
            Neck::Unify => frame.unify_terms(pairs),
            _ => frame.subsume_terms(pairs),
        };
        self.witness_end(frame, matched)?;
        self.expose_linked(frame)?;
        self.end_goal(frame, 0)?;
        let result = self.body(frame);
        if self.env.settings.evidence {
            self.witness(Evidence::Passes(self.passed));
        }
        result
    }

    /// An exposed term stands for its later values too, of which the formulas say nothing.
    fn first_pass(&self, predicate: PredId) -> Option<&'r PortFormulas> {
        (self.env.settings.pos_first && self.exposure.is_none())
            .then(|| self.table.first_pass(predicate))?
    }

    fn start_guard(&self, frame: &mut Frame<'r, D>) {
        if !frame.coarse {
            frame.guard = Guard::start();
        }
        if self.exposure.is_some() {
            frame.guard.note_move();
        }
    }

    /// How the clause has ended, given its frame if it may succeed.
    pub fn ending(&self, exit: Option<&Frame<'r, D>>) -> Ending {
        let ends_surely = exit.is_some_and(|frame| frame.guard.non_failure == NonFailure::Always);
        match self.commit {
            _ if self.cuts_early => Ending::MayCutAndFail,
            None | Some(NonFailure::Always) if ends_surely => Ending::NeverFails,
            Some(_) if !ends_surely => Ending::MayCutAndFail,
            _ => Ending::Open,
        }
    }

    fn body(&mut self, frame: &mut Frame<'r, D>) -> Step {
        let clause = self.code.source;
        let (guard, body) = clause.lowered().split_at_neck();
        if let Neck::Subsume { .. } = clause.neck {
            self.goals(frame, guard)?;
            // SWI-Prolog moves an equation of a guard into the head, where it binds nothing.
            if (clause.guard()).is_some_and(|guard| guard.subterms().any(|part| part.is("=", 2))) {
                frame.guard.may_fail();
            }
            self.commit(frame);
        }
        self.goals(frame, body)
    }

    fn commit(&mut self, frame: &mut Frame<'r, D>) {
        if self.commit.is_none() {
            self.commit = Some(frame.guard.non_failure);
            self.start_guard(frame);
        }
    }

    fn goals(&mut self, frame: &mut Frame<'r, D>, mut goals: Goals) -> Step {
        goals.try_for_each(|goal| self.goal(frame, goal))
    }

    fn goal(&mut self, frame: &mut Frame<'r, D>, goal: Goal) -> Step {
        match goal.kind() {
            GoalKind::Call(target) => self.call(frame, goal, target),
            GoalKind::Commit => {
                self.commit(frame);
                self.note_point(frame, goal)
            }
            GoalKind::Meta => self.at_site(frame, goal, |run, frame| {
                let mut term = [frame.build(goal.term())?];
                run.expose_arguments(frame, &mut term)?;
                run.call_term(frame, term[0], &[], run.context(goal))
            }),
            GoalKind::Catcher | GoalKind::Collect { .. } => unreachable!("its construct runs it"),
            GoalKind::All(goals) => self.goals(frame, goals),
            GoalKind::Choice(arms) | GoalKind::Either(arms) => {
                self.choice(frame, arms, goal.position())
            }
            GoalKind::Not(inner) => match opposite_test(goal) {
                Some((test, opposite)) => self.call(frame, test, Target::Primitive(opposite)),
                None => self.negation(frame, |run, branch| run.goal(branch, inner)),
            },
            GoalKind::Forall(generator, test) => self.negation(frame, |run, branch| {
                run.goal(branch, generator)?;
                run.negation(branch, |run, branch| run.goal(branch, test))
            }),
            GoalKind::Local { goal, .. } => self.goal(frame, goal),
            GoalKind::Solutions { goal, collect } => {
                let result = self.solutions(frame, goal, collect);
                self.witness_result(frame, result)?;
                self.end_goal(frame, collect.position())
            }
            GoalKind::Catch {
                goal,
                catcher,
                recovery,
            } => self.catch(frame, goal, catcher, recovery),
        }
    }

    fn call(&mut self, frame: &mut Frame<'r, D>, call: Goal, target: Target) -> Step {
        let walk = target
            .predicate()
            .and_then(|id| self.facts.code.of(id).walk.as_ref());
        self.at_site(frame, call, |run, frame| match walk {
            Some(walk) => run.call_loop(frame, call, target, walk),
            None => run.call_site(frame, call, target),
        })
    }

    /// Runs `call` as the goal at `site`.
    fn at_site(
        &mut self,
        frame: &mut Frame<'r, D>,
        site: Goal,
        call: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step {
        self.begin_goal(frame, site)?;
        let result = call(self, frame);
        self.witness_end(frame, result)?;
        self.end_goal(frame, site.position())
    }

    fn begin_goal(&mut self, frame: &mut Frame<'r, D>, site: Goal) -> Step {
        if self.nesting == 0 {
            (self.node, self.position) = (site.term().id(), site.position());
        }
        self.cuts_early |= site.hides_cut() && self.commit.is_none();
        self.note_goal(frame, site.term());
        Ok(())
    }

    fn end_goal(&mut self, frame: &mut Frame<'r, D>, position: u32) -> Step {
        self.note_exit(frame);
        self.expose_variables(frame)?;
        if self.nesting == 0 {
            self.passed.add(Positions::of(position));
        }
        self.show_variables(frame, position)?;
        frame.trim(self.needed_after(position))
    }

    /// After a site that changes no variable.
    fn note_point(&mut self, frame: &Frame<'r, D>, site: Goal) -> Step {
        (self.node, self.position) = (site.term().id(), site.position());
        self.show_variables(frame, site.position())
    }

    fn show_variables(&mut self, frame: &Frame<'r, D>, position: u32) -> Step {
        if self.nesting == 0
            && let Some(shown) = self.points.get(position as usize)
        {
            let mut seen = frame.branch();
            let cells = shown.iter().map(|&var| seen.variable(var));
            // To look must change nothing, so an overflow costs this point alone.
            let modes = (cells.collect::<Step<Vec<_>>>()).and_then(|cells| seen.modes(&cells));
            let modes = modes.unwrap_or_else(|_| Modes::anything(shown.len()));
            self.note(EventKind::Point(Box::new(modes)));
        }
        Ok(())
    }

    /// Whether a variable may be used after the goal at `position`.
    fn needed_after(&self, position: u32) -> impl Fn(u32) -> bool + use<'r, D> {
        let first = if self.nesting == 0 {
            position + 1
        } else {
            self.position
        };
        let last_use = &self.code.last_use;
        move |var| last_use.get(var as usize).is_none_or(|&last| last >= first)
    }

    /// The module in which the goal finds the goals among its arguments.
    fn context(&self, site: Goal) -> ModuleId {
        let inherits = self.nesting == 0 && site.module() == self.code.source.module;
        self.caller.filter(|_| inherits).unwrap_or(site.module())
    }

    fn note(&mut self, kind: EventKind) {
        self.events.push(Event {
            clause: self.clause,
            position: self.position,
            goal: self.node,
            setting: self.setting,
            kind,
        });
    }

    /// Runs a goal whose failure is an answer.
    fn tested(&mut self, frame: &mut Frame<'r, D>, goal: Goal) -> Step {
        self.tested_by(frame, |run, frame| run.goal(frame, goal))
    }

    fn tested_by(
        &mut self,
        frame: &mut Frame<'r, D>,
        step: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step {
        let outer = std::mem::replace(&mut self.setting.tested, true);
        let result = step(self, frame);
        self.setting.tested = outer;
        self.take_flags(frame);
        result
    }

    /// Runs `step` on a copy of the frame, whose bindings are then undone.
    fn aside(
        &mut self,
        frame: &Frame<'r, D>,
        step: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step<Option<Frame<'r, D>>> {
        let mut branch = frame.branch();
        let result = step(self, &mut branch);
        self.take_flags(&mut branch);
        Ok(crate::analysis::step::attempt(result)?.map(|()| branch))
    }

    /// Keeps what a branch has noted, whether or not it is joined later.
    fn take_flags(&mut self, branch: &mut Frame<'r, D>) {
        self.widened |= branch.meter.widened;
        self.may_cycle |= std::mem::take(&mut branch.may_cycle);
    }
}
