//! The ways in which one clause of an expansion can succeed.

use rustc_hash::FxHashSet;

use crate::builtins::{self, Traits};
use crate::program::form::Construct;
use crate::program::shapes::{self, Focus, Shape};
use crate::program::terms::{self, shape, unqualified, variables_of};
use crate::program::{Clause, Key, ModuleId, Origin, PredId, Program};
use crate::syntax::{Atom, Kind, Term};

pub(super) struct ExpansionOutcome {
    /// The term that it takes, then each member of the result that is not this term.
    pub shape: Shape,
    /// The term is a part of the result, as it is.
    pub keeps: bool,
    /// An unsolved goal may bind a variable of the term.
    pub may_bind: bool,
    /// Each variable of the result is one of the term's, or stays a variable.
    pub is_exact: bool,
    /// The dynamic predicates without clauses that must succeed.
    pub switches: Vec<PredId>,
}

impl ExpansionOutcome {
    pub fn all_of(program: &Program, clause: &Clause) -> Vec<Self> {
        let head = clause.tree.term(clause.head);
        let wanted = [head.arg(0), head.arg(head.arity() / 2)];
        let definitions = |module, qualifier, key| {
            let callee = program.predicate(resolve(program, module, qualifier, key)?);
            let is_plain = !(callee.dynamic
                || callee.open
                || callee.tabled
                || callee.transparent
                || callee.redefines_builtin)
                && callee.meta.is_none()
                && callee.origin != Origin::Model;
            is_plain.then(|| callee.clauses.iter().collect())
        };
        let goals: Vec<_> = clause.goals().collect();
        let shapes = shapes::shapes(&wanted, &goals, clause.module, Focus::Heads, &definitions);
        let mut outcomes: Vec<Self> = Vec::new();
        for next in shapes.into_iter().map(|shape| Self::new(program, shape)) {
            if !outcomes.iter().any(|known| known.is_like(&next)) {
                outcomes.push(next);
            }
        }
        outcomes
    }

    fn is_like(&self, other: &Self) -> bool {
        let traits = |it: &Self| (it.keeps, it.may_bind, it.is_exact, it.shape.terms.len());
        traits(self) == traits(other)
            && self.switches == other.switches
            && (0..self.shape.terms.len())
                .all(|at| is_identical(self.shape.term(at), other.shape.term(at)))
    }

    fn new(program: &Program, mut shape: Shape) -> Self {
        let binders = shape
            .unsolved_goals()
            .filter(|&goal| !only_inspects(program, goal));
        let bound: FxHashSet<_> = binders.flat_map(variables_of).collect();
        let may_be_bound =
            |term| shape.is_cut_short || variables_of(term).any(|it| bound.contains(&it));
        let (may_bind, is_exact) = (may_be_bound(shape.term(0)), !may_be_bound(shape.term(1)));

        let (mut members, rest) = terms::list(shape.term(1));
        members.extend(Some(rest).filter(|rest| !rest.is("[]", 0)));
        let (kept, made): (Vec<_>, Vec<_>) = members
            .into_iter()
            .partition(|&member| is_identical(member, shape.term(0)));
        let (keeps, made): (_, Vec<_>) =
            (!kept.is_empty(), made.into_iter().map(Term::id).collect());

        let switches = shape
            .unsolved
            .iter()
            .filter_map(|&(module, qualifier, goal)| {
                let id = resolve(program, module, qualifier, shape.tree.term(goal).functor()?)?;
                let predicate = program.predicate(id);
                (predicate.dynamic && !predicate.open && predicate.clauses.is_empty()).then_some(id)
            });
        let switches = switches.collect();
        shape.terms.splice(1.., made);
        Self {
            shape,
            keeps,
            may_bind,
            is_exact,
            switches,
        }
    }

    pub fn pattern(&self) -> Term<'_> {
        self.shape.term(0)
    }

    /// Whether it gives back what it takes, and nothing else.
    pub fn is_identity(&self) -> bool {
        self.keeps && self.shape.terms.len() == 1
    }
}

fn resolve(
    program: &Program,
    module: ModuleId,
    qualifier: Option<Atom>,
    key: Key,
) -> Option<PredId> {
    let module = qualifier.map_or(Some(module), |name| program.module_named(module, name))?;
    program.resolve(module, key.0, key.1)
}

fn is_identical(left: Term<'_>, right: Term<'_>) -> bool {
    let node = |term: Term<'_>| (term.kind(), term.arity());
    left.subterms().map(node).eq(right.subterms().map(node))
}

/// Whether a goal is sure to bind nothing.
fn only_inspects(program: &Program, goal: Term<'_>) -> bool {
    let Some((name, arity)) = shape(goal) else {
        return false;
    };
    match Construct::of(goal) {
        Some(Construct::Not) => true,
        Some(construct) if construct.is_sequence() || construct == Construct::Or => {
            goal.args().all(|part| only_inspects(program, part))
        }
        // What prints a term is taken to leave it as it is.
        _ => {
            arity == 0
                || builtins::record(program.dialect, name, arity)
                    .is_some_and(|record| record.binds_nothing() || record.has(Traits::PRINTS))
        }
    }
}

/// The head or the directive that a pattern is for, if it says so.
pub(super) fn subject(mut pattern: Term<'_>) -> Option<Key> {
    loop {
        pattern = match shape(pattern) {
            Some((":-" | "?-" | "-->" | "=>" | "?=>" | ",", 1 | 2)) => pattern.arg(0),
            Some((":", 2)) => pattern.arg(1),
            _ => return pattern.functor(),
        };
    }
}

/// Whether two terms have no clash of functors.
pub(super) fn may_unify(left: Term<'_>, right: Term<'_>) -> bool {
    let mut pending = smallvec::SmallVec::<[_; 8]>::from_elem((left, right), 1);
    while let Some((left, right)) = pending.pop() {
        let is_text = |term: Term<'_>| matches!(term.kind(), Kind::Text(_));
        if left.is_var() || right.is_var() || is_text(left) || is_text(right) {
            continue;
        }
        if left.kind() != right.kind() || left.arity() != right.arity() {
            return false;
        }
        pending.extend(left.args().zip(right.args()));
    }
    true
}

/// A clause that an expansion makes.
pub(super) struct MadeClause<'a> {
    pub module: Option<Atom>,
    pub key: Key,
    pub body: Option<Term<'a>>,
}

impl<'a> MadeClause<'a> {
    /// `None` if `term` is a directive, or does not show its head.
    pub fn parse(term: Term<'a>) -> Option<Self> {
        let (outer, clause) = unqualified(term);
        let (head, body, added) = match shape(clause)? {
            (":-" | "=>", 2) => (clause.arg(0), Some(clause.arg(1)), 0),
            ("-->", 2) => (clause.arg(0), Some(clause.arg(1)), 2),
            _ => (clause, None, 0),
        };
        let (inner, head) = unqualified(head);
        let (name, arity) = head.functor()?;
        let is_plain = !matches!(
            name.as_str(),
            ":-" | "?-" | ":" | "," | "[|]" | "$source_location"
        );
        is_plain.then_some(Self {
            module: inner.or(outer),
            key: (name, arity + added),
            body,
        })
    }
}
