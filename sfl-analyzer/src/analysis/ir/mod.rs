//! What the solver derives from the forms of a predicate's clauses.
//!
//! That is which arguments select a clause, whether the predicate is a [`Loop`] over the arguments
//! of a term, and which variables are shown between the goals. It is found when the predicate is
//! first asked for, since entries may reach few.

mod loops;

use std::sync::OnceLock;

use index_vec::IndexVec;
pub(crate) use loops::{Loop, Round};
use smallvec::SmallVec;

use crate::analysis::settings::Points;
use crate::builtins::Primitive;
use crate::program::form::{Goal, GoalKind};
use crate::program::terms::variables_of;
use crate::program::{Clause, PredId, Program, Target};
use crate::syntax::Term;

#[derive(Debug)]
pub(crate) struct ClauseCode<'p> {
    pub source: &'p Clause,
    /// The last position that uses each variable, also as the argument that a round takes.
    pub last_use: SmallVec<[u32; 6]>,
    /// The calls by which the clause continues a loop.
    pub rounds: Vec<Round>,
    pub has_points: bool,
}

impl<'p> ClauseCode<'p> {
    fn new(source: &'p Clause, rounds: Vec<Round>, points: &Points) -> Self {
        let mut last_use = SmallVec::from_slice(source.lowered().last_use());
        last_use.resize(source.tree.var_names().len(), 0);
        for round in &rounds {
            let taken = round
                .taken
                .iter()
                .map(|&(_, argument)| source.tree.term(argument));
            for var in taken.flat_map(variables_of) {
                let last: &mut u32 = &mut last_use[var as usize];
                *last = round.position.max(*last);
            }
        }
        Self {
            source,
            last_use,
            rounds,
            has_points: points.cover(source),
        }
    }

    pub fn head(&self) -> Term<'p> {
        self.source.tree.term(self.source.head)
    }

    /// About two for the head and for each goal.
    pub fn likely_events(&self) -> usize {
        2 + 2 * self.last_use.iter().max().map_or(0, |&last| last as usize)
    }

    /// The head and the sites, each with the named variables that it holds or that live across it.
    pub fn points(&self) -> Vec<(Term<'p>, Vec<u32>)> {
        if !self.has_points {
            return Vec::new();
        }
        let (names, body) = (self.source.tree.var_names(), self.source.lowered());
        let mut terms = Vec::from_iter(
            [self.head()]
                .into_iter()
                .chain(body.sites().map(Goal::term)),
        );
        for negation in body.goals().filter(|&goal| opposite_test(goal).is_some()) {
            terms[negation.position() as usize] = negation.term();
        }
        let mut shown = Vec::new();
        (terms.into_iter().zip(0..))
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

/// For `\+ var(X)` or `\+ nonvar(X)`, the inner goal and the test that is run in its place. As a
/// test of its own, it can stand in a guard.
pub(crate) fn opposite_test(negation: Goal<'_>) -> Option<(Goal<'_>, Primitive)> {
    let GoalKind::Not(test) = negation.kind() else {
        return None;
    };
    match test.target()? {
        Target::Primitive(Primitive::Var) => Some((test, Primitive::Nonvar)),
        Target::Primitive(Primitive::Nonvar) => Some((test, Primitive::Var)),
        _ => None,
    }
}

#[derive(Debug)]
pub(crate) struct PredicateCode<'p> {
    pub clauses: Vec<ClauseCode<'p>>,
    /// For each argument, whether a head has more than a variable there.
    pub selects_by: Vec<bool>,
    pub walk: Option<Loop>,
}

impl<'p> PredicateCode<'p> {
    fn new(program: &'p Program, id: PredId, points: &Points) -> Self {
        let predicate = program.predicate(id);
        let (walk, rounds) = loops::recognise(program, id).unzip();
        let mut rounds = rounds.unwrap_or_default().into_iter();
        let clauses = predicate.clauses.iter();
        let selects_by = |at| {
            clauses
                .clone()
                .any(|clause| !clause.tree.term(clause.head).arg(at).is_var())
        };
        Self {
            selects_by: (0..predicate.arity).map(selects_by).collect(),
            clauses: Vec::from_iter(
                clauses.map(|clause| {
                    ClauseCode::new(clause, rounds.next().unwrap_or_default(), points)
                }),
            ),
            walk,
        }
    }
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
        let compile = || PredicateCode::new(self.program, id, self.points);
        self.predicates[id].get_or_init(compile)
    }
}

/// A view of a [`CodeStore`].
#[derive(Debug)]
pub(crate) struct Code<'p> {
    pub program: &'p Program,
    pub points: &'p Points,
    store: &'p dyn Compiled,
}

impl<'p> Code<'p> {
    pub fn new(store: &'p CodeStore<'_>) -> Self {
        Self {
            program: store.program,
            points: store.points,
            store,
        }
    }

    pub fn of(&self, id: PredId) -> &'p PredicateCode<'p> {
        self.store.of(id)
    }
}
