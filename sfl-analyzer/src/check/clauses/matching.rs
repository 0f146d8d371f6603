//! Comparing the heads and the tests of two clauses.

use rustc_hash::FxHashMap;

use super::SureBindings;
use crate::analysis::{Type, TypeTest};
use crate::builtins;
use crate::program::form::{Construct, Goal};
use crate::program::terms::shape;
use crate::program::{Clause, Neck};
use crate::syntax::{Kind, Term};

/// How many clauses before or after one are compared with it. This keeps a large table linear.
pub(super) const MAX_COMPARED: usize = 64;

/// A substitution of the variables of one clause by terms of another.
#[derive(Default)]
pub(in crate::check) struct Matcher<'a>(FxHashMap<u32, Term<'a>>);

impl<'a> Matcher<'a> {
    /// Extends the substitution so that it turns `general` into `special`, if it can.
    pub fn matches(&mut self, general: Term<'_>, special: Term<'a>) -> bool {
        let mut pending = vec![(general, special)];
        while let Some((general, special)) = pending.pop() {
            if let Kind::Var(var) = general.kind() {
                if !are_identical(*self.0.entry(var).or_insert(special), special) {
                    return false;
                }
            } else if (general.kind(), general.arity()) == (special.kind(), special.arity()) {
                pending.extend(general.args().zip(special.args()).rev());
            } else {
                return false;
            }
        }
        true
    }
}

/// `==`, for terms of one clause.
pub(super) fn are_identical(left: Term<'_>, right: Term<'_>) -> bool {
    let node = |term: Term<'_>| (term.kind(), term.arity());
    left.subterms().map(node).eq(right.subterms().map(node))
}

/// Whether two terms differ at a place where neither has a variable.
pub(in crate::check) fn clash(left: Term<'_>, right: Term<'_>) -> bool {
    let mut pending = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        match (left.kind(), right.kind()) {
            (Kind::Text(left), Kind::Text(right)) if left != right => return true,
            // Quoted text may be read as a list or as an atom.
            (Kind::Var(_) | Kind::Text(_), _) | (_, Kind::Var(_) | Kind::Text(_)) => {}
            (own, other) if own != other || left.arity() != right.arity() => return true,
            _ => pending.extend(left.args().zip(right.args()).rev()),
        }
    }
    false
}

pub(in crate::check) fn head(clause: &Clause) -> Term<'_> {
    clause.tree.term(clause.head)
}

/// The goals of the guard and the body that stand under conjunctions alone.
pub(in crate::check) fn conjuncts(clause: &Clause) -> impl Iterator<Item = Term<'_>> {
    clause.lowered().conjuncts().map(Goal::term)
}

pub(super) fn is_cut(goal: Term<'_>) -> bool {
    matches!(shape(goal), Some(("!" | "$", 0)))
}

/// Whether some path through the clause cuts the later ones.
pub(in crate::check) fn may_commit(clause: &Clause) -> bool {
    matches!(clause.neck, Neck::Subsume { .. })
        || (clause.lowered().sites()).any(|site| is_cut(site.term()) || site.hides_cut())
}

/// Whether the goal is a built-in that only decides between clauses.
pub(in crate::check) fn is_test(goal: Term<'_>) -> bool {
    let (name, arity) = shape(goal).unwrap_or_default();
    // These may bind, but they are written as guards.
    matches!((name, arity), ("=" | "dif" | "memberchk", 2))
        || Construct::of(goal) == Some(Construct::Not)
        || builtins::is_test(name, arity)
}

/// Whether a test surely fails under `bindings`.
pub(super) fn is_refuted<'a>(goal: Term<'a>, bindings: &SureBindings<'a>) -> bool {
    let Some((name, 1..)) = shape(goal) else {
        return false;
    };
    let value = bindings.resolve(goal.arg(0));
    match (name, goal.arity()) {
        ("=" | "==", 2) => clash(value, bindings.resolve(goal.arg(1))),
        _ if value.is_var() => false,
        ("is_dict", 1) => shape(value).is_none_or(|it| it.0 != crate::syntax::DICT),
        (_, 1) => TypeTest::named(name)
            .is_some_and(|test| !Type::of_term(value).kinds().meets(test.possible)),
        _ => false,
    }
}
