//! The one form of a clause's body, which every phase after the lowering reads.
//!
//! `construct` knows the control constructs by name, and `lowering` turns them into the few kinds
//! of [`GoalKind`]. That needs the clause alone, so the [`Form`] is kept with its file from one load
//! to the next. `resolution` adds what each call means, once the program is linked. A [`Body`] and
//! its [`Goal`]s are views of both, and `calls` follows them into the arguments of meta-predicates.

mod calls;
mod construct;
mod lowering;
mod resolution;

pub(crate) use calls::{CallSetting, WrittenCall, visit_calls, written_calls};
pub(crate) use construct::{Construct, GrammarPart, Grouping, branches, in_cut_scope};
pub(crate) use resolution::ResolvedForm;

use crate::program::{ModuleId, Target};
use crate::syntax::{NodeId, Term, Tree};

/// The goals of a guard and a body, with no name resolved.
#[derive(Debug, Default)]
pub(crate) struct Form {
    /// Each goal comes before its parts, and those are in the order in which they run.
    nodes: Vec<GoalNode>,
    /// How many of the nodes are the guard of a `=>`.
    guard_length: u32,
    /// The last position that uses each variable. The head is 0.
    last_use: Vec<u32>,
    /// The variables that may lie in a term which is built before its goal runs, as a part of a
    /// meta-argument.
    placed_early: Vec<u32>,
}

#[derive(Clone, Copy, Debug)]
struct GoalNode {
    kind: NodeKind,
    term: NodeId,
    /// The index after its last part.
    end: u32,
    position: u32,
    /// The index of the latest goal that has succeeded whenever this one starts.
    follows: Option<u32>,
    is_in_argument: bool,
    hides_cut: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NodeKind {
    Call,
    /// The built-in, where the program has a predicate of its name too.
    SystemCall,
    Commit,
    Meta,
    Catcher,
    Collect {
        is_grouped: bool,
    },
    All,
    Qualified,
    Choice,
    Guarded {
        is_soft: bool,
    },
    Either,
    Not,
    Forall,
    Local {
        prunes: bool,
    },
    Solutions,
    Catch,
}

/// What a goal does. The first five have no parts, and are the *sites* of a clause.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GoalKind<'a> {
    Call(Target),
    /// A cut that every run of the clause passes.
    Commit,
    /// A goal that is not known before the clause runs.
    Meta,
    /// The pattern of a [`Self::Catch`].
    Catcher,
    /// Where [`Self::Solutions`] are made into a list. `bagof/3` groups them.
    Collect {
        is_grouped: bool,
    },
    All(Goals<'a>),
    /// See [`Goals::arms`].
    Choice(Goals<'a>),
    /// The program redefines a built-in that some systems keep: its own meaning, then the system's.
    Either(Goals<'a>),
    Not(Goal<'a>),
    /// A generator and a test.
    Forall(Goal<'a>, Goal<'a>),
    /// A cut in the goal is local. If it `prunes`, only the first answer is taken.
    Local {
        goal: Goal<'a>,
        prunes: bool,
    },
    Solutions {
        goal: Goal<'a>,
        collect: Goal<'a>,
    },
    Catch {
        goal: Goal<'a>,
        catcher: Goal<'a>,
        recovery: Goal<'a>,
    },
}

/// A branch of a choice.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm<'a> {
    pub term: Term<'a>,
    /// If it succeeds, the later arms are not tried.
    pub condition: Option<Goal<'a>>,
    /// The condition keeps its choice points.
    pub is_soft: bool,
    pub body: Goal<'a>,
}

/// The guard and the body of a clause, or a goal on its own.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Body<'a> {
    tree: &'a Tree,
    resolved: &'a ResolvedForm,
}

impl<'a> Body<'a> {
    fn form(self) -> &'a Form {
        &self.resolved.form
    }

    fn between(self, next: u32, end: u32) -> Goals<'a> {
        Goals {
            body: self,
            next,
            end,
        }
    }

    /// The goals of the guard and the body that stand under conjunctions alone.
    pub fn conjuncts(self) -> Goals<'a> {
        self.between(0, self.form().nodes.len() as u32)
    }

    /// The conjuncts of the guard, and then the others.
    pub fn split_at_neck(self) -> (Goals<'a>, Goals<'a>) {
        let (neck, end) = (self.form().guard_length, self.form().nodes.len() as u32);
        (self.between(0, neck), self.between(neck, end))
    }

    /// Every goal at any depth, each before its parts.
    pub fn goals(self) -> impl Iterator<Item = Goal<'a>> {
        (0..self.form().nodes.len() as u32).map(move |index| Goal { body: self, index })
    }

    /// The goals without parts, by position.
    pub fn sites(self) -> impl Iterator<Item = Goal<'a>> {
        self.goals().filter(|goal| goal.is_site())
    }

    /// The calls, each with what it calls.
    pub fn calls(self) -> impl Iterator<Item = (Goal<'a>, Target)> {
        self.goals().filter_map(|goal| Some((goal, goal.target()?)))
    }

    /// The site that stands at `node`.
    pub fn site_at(self, node: NodeId) -> Option<Goal<'a>> {
        self.sites().find(|goal| goal.node().term == node)
    }

    /// The last position that uses each variable. It is empty for a fact.
    pub fn last_use(self) -> &'a [u32] {
        &self.form().last_use
    }

    /// Whether the variable may lie in a term which is built before its goal runs.
    pub fn is_placed_early(self, var: u32) -> bool {
        self.form().placed_early.contains(&var)
    }
}

/// One goal of a [`Body`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goal<'a> {
    body: Body<'a>,
    index: u32,
}

/// For goals of one body.
impl PartialEq for Goal<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

impl<'a> Goal<'a> {
    #[inline]
    fn node(self) -> &'a GoalNode {
        &self.body.form().nodes[self.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    fn parts(self) -> Goals<'a> {
        self.body.between(self.index + 1, self.node().end)
    }

    /// The goal that comes after this one and its parts.
    fn beside(self) -> Self {
        self.at(self.node().end)
    }

    #[inline]
    pub fn kind(self) -> GoalKind<'a> {
        let first = self.at(self.index + 1);
        match self.node().kind {
            NodeKind::Call | NodeKind::SystemCall => {
                GoalKind::Call(self.body.resolved.callees[self.index as usize].target)
            }
            NodeKind::Commit => GoalKind::Commit,
            NodeKind::Meta => GoalKind::Meta,
            NodeKind::Catcher => GoalKind::Catcher,
            NodeKind::Collect { is_grouped } => GoalKind::Collect { is_grouped },
            NodeKind::All | NodeKind::Qualified | NodeKind::Guarded { .. } => {
                GoalKind::All(self.parts())
            }
            NodeKind::Choice => GoalKind::Choice(self.parts()),
            NodeKind::Either => GoalKind::Either(self.parts()),
            NodeKind::Not => GoalKind::Not(first),
            NodeKind::Forall => GoalKind::Forall(first, first.beside()),
            NodeKind::Local { prunes } => GoalKind::Local {
                goal: first,
                prunes,
            },
            NodeKind::Solutions => GoalKind::Solutions {
                goal: first,
                collect: first.beside(),
            },
            NodeKind::Catch => GoalKind::Catch {
                goal: first,
                catcher: first.beside(),
                recovery: first.beside().beside(),
            },
        }
    }

    #[inline]
    pub fn term(self) -> Term<'a> {
        self.body.tree.term(self.node().term)
    }

    /// The module in which its name is looked up.
    #[inline]
    pub fn module(self) -> ModuleId {
        self.body.resolved.callees[self.index as usize].module
    }

    /// What it calls, if it is a call.
    pub fn target(self) -> Option<Target> {
        match self.kind() {
            GoalKind::Call(target) => Some(target),
            _ => None,
        }
    }

    /// Its term, if it is a call of something that the program does not define.
    pub fn built_in(self) -> Option<Term<'a>> {
        matches!(self.target()?, Target::Primitive(_) | Target::Signature(_)).then(|| self.term())
    }

    /// Sites are numbered from 1 as they are written. Another goal has the number of its last site.
    #[inline]
    pub fn position(self) -> u32 {
        self.node().position
    }

    fn is_site(self) -> bool {
        self.node().end == self.index + 1 && self.node().kind != NodeKind::All
    }

    /// Itself if it is a site, or else those within it.
    pub fn sites(self) -> impl Iterator<Item = Goal<'a>> {
        let within = (self.index..self.node().end).map(move |index| self.at(index));
        within.filter(|goal| goal.is_site())
    }

    /// Whether it is part of a term that the system compiles only when it is called.
    pub fn is_in_argument(self) -> bool {
        self.node().is_in_argument
    }

    /// Whether it is a site that holds a cut of the clause.
    pub fn hides_cut(self) -> bool {
        self.node().hides_cut
    }

    /// The goals that have succeeded whenever this one starts, the latest first.
    pub fn passed(self) -> impl Iterator<Item = Goal<'a>> {
        let before = |goal: &Self| Some(goal.at(goal.node().follows?));
        std::iter::successors(before(&self), before)
    }

    /// The conditions that have failed whenever this goal starts.
    pub fn failed_conditions(self) -> Vec<Goal<'a>> {
        let holds_this = |goal: &Self| (goal.index..goal.node().end).contains(&self.index);
        let mut around = self.body.conjuncts().find(holds_this);
        let mut failed = Vec::new();
        while let Some(outer) = around {
            if let GoalKind::Choice(arms) = outer.kind() {
                let earlier = arms.take_while(|arm| !holds_this(arm));
                failed.extend(earlier.filter_map(|arm| arm.as_arm().condition));
            }
            around = outer.parts().find(holds_this);
        }
        failed
    }

    fn as_arm(self) -> Arm<'a> {
        let (term, first) = (self.term(), self.at(self.index + 1));
        match self.node().kind {
            NodeKind::Guarded { is_soft } => Arm {
                term,
                condition: Some(first),
                is_soft,
                body: first.beside(),
            },
            _ => Arm {
                term,
                condition: None,
                is_soft: false,
                body: self,
            },
        }
    }
}

/// Goals that stand side by side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Goals<'a> {
    body: Body<'a>,
    next: u32,
    end: u32,
}

impl<'a> Goals<'a> {
    /// The parts of a choice as its branches.
    pub fn arms(self) -> impl Iterator<Item = Arm<'a>> + Clone {
        self.map(Goal::as_arm)
    }

    pub fn is_empty(self) -> bool {
        self.next == self.end
    }
}

impl<'a> Iterator for Goals<'a> {
    type Item = Goal<'a>;

    #[inline]
    fn next(&mut self) -> Option<Goal<'a>> {
        let goal = (!self.is_empty()).then_some(Goal {
            body: self.body,
            index: self.next,
        })?;
        self.next = goal.node().end;
        Some(goal)
    }
}
