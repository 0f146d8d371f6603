//! Clauses in the form that the solver runs.
//!
//! In go the terms of a predicate's clauses. Control constructs become a tree of [`Goal`]s, each
//! name is resolved to its [`Target`], and the last use of each variable is noted so that states
//! stay small. A predicate is compiled when it is first asked for, since entries may reach few.

mod compile;
mod loops;
mod target;

use std::sync::OnceLock;

pub(crate) use compile::compile_goal;
use index_vec::IndexVec;
pub(crate) use loops::{Loop, is_number};
use rustc_hash::FxHashSet;
use smallvec::SmallVec;
pub(crate) use target::Target;

use crate::analysis::settings::Points;
use crate::program::{Clause, MAX_MISSING_ARGS, ModuleId, PredId, Program};
use crate::syntax::{Atom, Kind, NodeId, Term};

/// A goal of the source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site<'p> {
    pub term: Term<'p>,
    pub module: ModuleId,
    /// Goals are numbered from 1 as they are written, and a goal comes after those within it.
    pub position: u32,
}

#[derive(Debug)]
pub(crate) enum Goal<'p> {
    True,
    Fail,
    /// A cut that every run of the clause passes.
    Commit,
    /// The goals before it may fail where we take them to succeed.
    MayFail,
    All(Vec<Goal<'p>>),
    /// The branches of a disjunction, and the last position within them.
    Choice(Vec<Arm<'p>>, u32),
    Call(Site<'p>, Target),
    /// A call that may start or continue a [`Loop`].
    Loop(Site<'p>, PredId, Box<LoopCall>),
    /// A goal that is not known before the clause runs.
    Meta(Site<'p>),
    /// `findall/3,4`.
    FindAll(Site<'p>, Box<Goal<'p>>),
    /// `bagof/3` or `setof/3`.
    BagOf(Site<'p>, Box<Bag<'p>>),
    Catch(Box<Catch<'p>>),
}

#[derive(Debug, Default)]
pub(crate) struct LoopCall {
    /// The positions of a term and of its arity, among the arguments.
    pub arities: Vec<(usize, usize)>,
    /// If it continues a loop: the position of each term, and this round's argument of it.
    pub taken: Vec<(usize, NodeId)>,
}

#[derive(Debug)]
pub(crate) struct Arm<'p> {
    /// If it succeeds, the later arms are not tried.
    pub condition: Option<Goal<'p>>,
    pub body: Goal<'p>,
}

#[derive(Debug)]
pub(crate) struct Bag<'p> {
    pub goal: Goal<'p>,
    /// The variables by which the solutions are grouped.
    pub witnesses: Vec<u32>,
    /// The template and the terms before `^`, or `None` if the goal may hide more of them.
    pub local: Option<Vec<Term<'p>>>,
}

#[derive(Debug)]
pub(crate) struct Catch<'p> {
    pub goal: Goal<'p>,
    pub catcher: Site<'p>,
    pub recovery: Goal<'p>,
    pub end: u32,
}

#[derive(Debug)]
pub(crate) struct ClauseCode<'p> {
    pub source: &'p Clause,
    /// With the guard and the commit of a `=>`.
    pub body: Goal<'p>,
    /// The last position that uses each variable. The head is 0.
    pub last_use: SmallVec<[u32; 6]>,
    /// The variables that may lie in a term which is built before its goal runs, as a part of a
    /// meta-argument.
    pub placed_early: Vec<u32>,
    /// The goals, by position from 1, if points are wanted.
    pub sites: Option<Vec<Term<'p>>>,
}

impl<'p> ClauseCode<'p> {
    pub fn head(&self) -> Term<'p> {
        self.source.tree.term(self.source.head)
    }

    /// About two for the head and for each goal.
    pub fn likely_events(&self) -> usize {
        2 + 2 * self.last_use.iter().max().map_or(0, |&last| last as usize)
    }

    /// The head and the goals, each with the named variables that it holds or that live across it.
    pub fn points(&self) -> Vec<(Term<'p>, Vec<u32>)> {
        let names = self.source.tree.var_names();
        let Some(sites) = &self.sites else {
            return Vec::new();
        };
        let terms = std::iter::once(self.head()).chain(sites.iter().copied());
        let mut shown = Vec::new();
        (terms.zip(0..))
            .map(|(term, position)| {
                shown.retain(|&var: &u32| self.last_use[var as usize] > position);
                shown.extend(variables_of(term).filter(|&var| names[var as usize] != "_"));
                shown.sort_unstable();
                shown.dedup();
                (term, shown.clone())
            })
            .collect()
    }
}

pub(crate) fn variables_of(term: Term<'_>) -> impl Iterator<Item = u32> {
    let (mut next, mut pending) = (Some(term.id()), SmallVec::<[NodeId; 8]>::new());
    std::iter::from_fn(move || {
        loop {
            let part = term.tree().term(next.take().or_else(|| pending.pop())?);
            if let Kind::Var(var) = part.kind() {
                return Some(var);
            }
            for arg in part.args().rev().filter(|arg| !arg.is_ground()) {
                pending.push(arg.id());
            }
        }
    })
}

#[derive(Debug)]
pub(crate) struct PredicateCode<'p> {
    pub clauses: Vec<ClauseCode<'p>>,
    /// For each argument, whether a head has more than a variable there.
    pub selects_by: Vec<bool>,
    pub walk: Option<Loop>,
}

/// The code of a program, compiled when a solver first asks for it.
#[derive(Debug)]
pub(crate) struct CodeStore<'p> {
    program: &'p Program,
    points: &'p Points,
    predicates: IndexVec<PredId, OnceLock<PredicateCode<'p>>>,
}

impl<'p> CodeStore<'p> {
    pub fn new(program: &'p Program, points: &'p Points) -> Self {
        Self {
            program,
            points,
            predicates: program.predicates.iter().map(|_| OnceLock::new()).collect(),
        }
    }
}

/// Hides the lifetime of a [`CodeStore`], which is invariant, from those who borrow it for less.
trait Compiled: std::fmt::Debug + Sync {
    fn of(&self, id: PredId) -> &PredicateCode<'_>;
}

impl Compiled for CodeStore<'_> {
    fn of(&self, id: PredId) -> &PredicateCode<'_> {
        let compile = || compile::compile_predicate(self.program, id, self.points);
        self.predicates[id].get_or_init(compile)
    }
}

/// A view of a [`CodeStore`].
#[derive(Debug)]
pub(crate) struct Code<'p> {
    pub program: &'p Program,
    pub points: &'p Points,
    store: &'p dyn Compiled,
    names: OnceLock<FxHashSet<Atom>>,
}

impl<'p> Code<'p> {
    pub fn new(store: &'p CodeStore<'_>) -> Self {
        Self {
            program: store.program,
            points: store.points,
            store,
            names: OnceLock::new(),
        }
    }

    pub fn of(&self, id: PredId) -> &'p PredicateCode<'p> {
        self.store.of(id)
    }

    /// Whether a term with this functor may be a goal or a closure.
    pub fn may_name_goal(&self, name: Atom, arity: usize) -> bool {
        let predicates = self.program.predicates.iter();
        let names = (self.names).get_or_init(|| predicates.map(|own| own.name).collect());
        let with_missing = (1 << (MAX_MISSING_ARGS + 1)) - 1;
        let arities =
            u32::try_from(arity).map_or(None, |own| Target::builtin_arities(name).checked_shr(own));
        names.contains(&name) || arities.is_some_and(|arities| arities & with_missing != 0)
    }
}
