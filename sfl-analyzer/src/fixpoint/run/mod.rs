//! Runs one clause from a call pattern to its success.

mod call;
mod control;
mod evidence;
mod grammar;
mod loops;
mod meta;
mod primitives;
mod rows;
mod solutions;
mod structure;

use super::code::{ClauseCode, Goal, Site};
use super::domain::Domain;
use super::frame::{CellId, Frame, Guard, Mutation, Sureness};
use super::rules::{Rules, Step};
use super::table::{Effects, Ending, EntryId, Solver};
use super::trace::{Event, Evidence, Happening, Positions, Setting};
use crate::program::{ModuleId, Neck};
use crate::syntax::NodeId;

/// One run of one clause.
pub(super) struct Run<'a, 'r, 'p, D: Domain> {
    solver: &'a mut Solver<'r, 'p, D>,
    rules: &'r Rules<'r>,
    entry: EntryId,
    clause: u32,
    code: &'r ClauseCode<'r>,
    /// The module of the caller of a transparent predicate.
    caller: Option<ModuleId>,
    /// What may be written into any term between any two goals.
    volatile: Mutation,
    /// The variables that are shown at each position, if points are wanted.
    points: Vec<Vec<u32>>,
    /// The goal of the source that is being run.
    node: NodeId,
    position: u32,
    /// How many goals that were built while running enclose the present one.
    nesting: u32,
    /// How many more of those this run may open.
    fuel: u32,
    setting: Setting,
    passed: Positions,
    /// A cut within a branch is met before the clause's own.
    cuts_early: bool,
    /// [`Effects::left_open`] of the latest call.
    callee_left_open: u32,
    /// Of the goals before the clause's cut, once that is reached.
    pub commit: Option<Sureness>,
    pub effects: Effects,
    pub events: Vec<Event>,
}

impl<'a, 'r, 'p, D: Domain> Run<'a, 'r, 'p, D> {
    pub fn new(solver: &'a mut Solver<'r, 'p, D>, entry: EntryId, clause: u32) -> Self {
        let key = solver.key(entry);
        let rules = solver.rules;
        let code = &solver.code.of(key.predicate).clauses[clause as usize];
        let points = rules.settings.points.then(|| code.points());
        Self {
            rules,
            entry,
            clause,
            code,
            caller: key.caller,
            volatile: key.volatile,
            points: (points.into_iter().flatten().map(|(_, shown)| shown)).collect(),
            node: code.source.head,
            position: 0,
            nesting: 0,
            fuel: meta::FUEL,
            setting: Setting::default(),
            passed: Positions::default(),
            cuts_early: false,
            callee_left_open: 0,
            commit: None,
            effects: Effects::default(),
            events: Vec::new(),
            solver,
        }
    }

    /// Takes `frame` from the call to the exit.
    pub fn clause(&mut self, frame: &mut Frame<'r, D>, args: &[CellId]) -> Step {
        frame.begin_clause(self.code.last_use.len());
        self.start_guard(frame);
        let pairs = self.code.head().args().zip(args.iter().copied());
        let matched = match self.code.source.neck {
            Neck::Unify => frame.unify_terms(pairs),
            _ => frame.subsume_terms(pairs),
        };
        self.witness_end(matched)?;
        self.end_goal(frame, 0)?;
        let result = self.goal(frame, &self.code.body);
        if self.rules.settings.evidence {
            self.witness(Evidence::Passes(self.passed));
        }
        result
    }

    fn start_guard(&self, frame: &mut Frame<'r, D>) {
        if !frame.coarse {
            frame.guard = Guard::start();
        }
        if self.volatile != Mutation::None {
            frame.guard.note_move();
        }
    }

    /// How the clause has ended, given its frame if it may succeed.
    pub fn ending(&self, exit: Option<&Frame<'r, D>>) -> Ending {
        let ends_surely = exit.is_some_and(|frame| frame.guard.sureness == Sureness::Sure);
        match self.commit {
            _ if self.cuts_early => Ending::MayCutAndFail,
            None | Some(Sureness::Sure) if ends_surely => Ending::NeverFails,
            Some(_) if !ends_surely => Ending::MayCutAndFail,
            _ => Ending::Open,
        }
    }

    fn goal(&mut self, frame: &mut Frame<'r, D>, goal: &Goal) -> Step {
        match goal {
            Goal::True => Ok(()),
            Goal::Fail => Err(super::rules::Stop::Fail),
            Goal::Doubt => {
                frame.guard.doubt();
                Ok(())
            }
            Goal::Commit => {
                if self.commit.is_none() {
                    self.commit = Some(frame.guard.sureness);
                    self.start_guard(frame);
                }
                Ok(())
            }
            Goal::All(goals) => goals.iter().try_for_each(|goal| self.goal(frame, goal)),
            Goal::Choice(arms, end) => self.choice(frame, arms, *end),
            Goal::Catch(catch) => self.catch(frame, catch),
            Goal::Call(site, target) => self.at_site(frame, site, |run, frame| {
                run.call_site(frame, site, *target)
            }),
            Goal::Loop(site, callee, call) => self.at_site(frame, site, |run, frame| {
                run.call_loop(frame, site, *callee, call)
            }),
            Goal::Meta(site) => self.at_site(frame, site, |run, frame| {
                let goal = frame.build(site.term)?;
                run.call_term(frame, goal, &[], run.context(site))
            }),
            Goal::FindAll(site, goal) => {
                let result = self.find_all(frame, site, goal);
                self.witness_result(result)?;
                self.end_goal(frame, site.position)
            }
            Goal::BagOf(site, bag) => {
                let result = self.bag_of(frame, site, bag);
                self.witness_result(result)?;
                self.end_goal(frame, site.position)
            }
        }
    }

    /// Runs `call` as the goal at `site`.
    fn at_site(
        &mut self,
        frame: &mut Frame<'r, D>,
        site: &Site,
        call: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step {
        self.begin_goal(frame, site)?;
        let result = call(self, frame);
        self.witness_end(result)?;
        self.end_goal(frame, site.position)
    }

    fn begin_goal(&mut self, frame: &mut Frame<'r, D>, site: &Site) -> Step {
        if self.nesting == 0 {
            (self.node, self.position) = (site.term.id(), site.position);
        }
        if self.volatile == Mutation::None {
            return Ok(());
        }
        frame.mutate(self.volatile, &mut [], &[])
    }

    fn end_goal(&mut self, frame: &mut Frame<'r, D>, position: u32) -> Step {
        if self.nesting == 0 {
            self.passed.add(Positions::of(position));
        }
        if self.nesting == 0
            && let Some(shown) = self.points.get(position as usize)
        {
            let mut seen = frame.branch();
            let cells = shown.iter().map(|&var| seen.variable(var));
            let cells = cells.collect::<Step<Vec<_>>>()?;
            self.note(Happening::Point(Box::new(seen.modes(&cells)?)));
        }
        frame.trim(self.needed_after(position))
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
    fn context(&self, site: &Site) -> ModuleId {
        let inherits = self.nesting == 0 && site.module == self.code.source.module;
        self.caller.filter(|_| inherits).unwrap_or(site.module)
    }

    fn note(&mut self, what: Happening) {
        self.events.push(Event {
            clause: self.clause,
            position: self.position,
            goal: self.node,
            setting: self.setting,
            what,
        });
    }

    /// Runs a goal whose failure is an answer.
    fn tested(&mut self, frame: &mut Frame<'r, D>, goal: &Goal) -> Step {
        let outer = std::mem::replace(&mut self.setting.tested, true);
        let result = self.goal(frame, goal);
        self.setting.tested = outer;
        result
    }

    /// Runs `step` on a copy of the frame, whose bindings are then undone.
    fn aside(
        &mut self,
        frame: &Frame<'r, D>,
        step: impl FnOnce(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step<Option<Frame<'r, D>>> {
        let mut branch = frame.branch();
        Ok(super::rules::attempt(step(self, &mut branch))?.map(|()| branch))
    }
}
