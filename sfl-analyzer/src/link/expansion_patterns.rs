//! What a clause of `term_expansion` or `goal_expansion` applies to, and what it makes.

use rustc_hash::FxHashSet;

use crate::lower::mentions::Mentions;
use crate::program::terms::{self, goals, shape, unqualified};
use crate::program::{Clause, Key, MAX_MISSING_ARGS, Origin, Predicate, Program};
use crate::syntax::{Atom, Term};

/// How many calls are followed in search of a pattern.
const MAX_DEPTH: usize = 3;

/// Terms, one of which the argument at `index` must unify with for `clause` to succeed. `None` if
/// it may be anything.
pub(crate) fn accepted<'a>(
    program: &'a Program,
    clause: &'a Clause,
    index: usize,
) -> Option<Vec<Term<'a>>> {
    accepted_within(program, clause, index, MAX_DEPTH)
}

fn accepted_within<'a>(
    program: &'a Program,
    clause: &'a Clause,
    index: usize,
    depth: usize,
) -> Option<Vec<Term<'a>>> {
    let arg = clause.tree.term(clause.head).arg(index);
    if !arg.is_var() {
        return Some(vec![arg]);
    }
    let mut conjuncts = clause.goals().flat_map(goals).filter(|goal| !goal.nested);
    conjuncts.find_map(|goal| {
        let (name, arity) = goal.term.functor()?;
        if matches!((name.as_str(), arity), ("fail" | "false", 0)) {
            return Some(Vec::new());
        }
        let at = goal.term.args().position(|own| own.kind() == arg.kind())?;
        if matches!((name.as_str(), arity), ("=" | "==" | "subsumes_term", 2)) {
            return Some(vec![goal.term.arg(1 - at)]).filter(|other| !other[0].is_var());
        }
        if (name.as_str(), arity) == ("var", 1) {
            return Some(Vec::new());
        }
        let module = (goal.module).map_or(Some(clause.module), |name| {
            program.module_named(clause.module, name)
        });
        let callee = program.predicate(program.resolve(module?, name, arity)?);
        if callee.dynamic || callee.open || callee.origin == Origin::Model {
            return None;
        }
        let depth = depth.checked_sub(1)?;
        let each = callee
            .clauses
            .iter()
            .map(|clause| accepted_within(program, clause, at, depth));
        Some(each.collect::<Option<Vec<_>>>()?.concat())
    })
}

/// Whether a pattern says what predicate or directive it is for.
pub(crate) fn is_specific(mut pattern: Term<'_>) -> bool {
    loop {
        pattern = match shape(pattern) {
            Some((":-" | "?-" | "-->" | "=>" | "?=>" | ",", 1 | 2)) => pattern.arg(0),
            Some((":", 2)) => pattern.arg(1),
            shape => return shape.is_some(),
        };
    }
}

/// Whether two terms have no clash of functors.
pub(crate) fn may_unify(left: Term<'_>, right: Term<'_>) -> bool {
    let mut pending = smallvec::SmallVec::<[_; 8]>::from_elem((left, right), 1);
    while let Some((left, right)) = pending.pop() {
        let is_text = |term: Term<'_>| matches!(term.kind(), crate::syntax::Kind::Text(_));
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

/// The predicates that the result of a term expansion has clauses for, if it shows them all.
pub(crate) fn heads(result: Term<'_>) -> Option<Vec<(Option<Atom>, Key)>> {
    let (mut clauses, rest) = terms::list(result);
    if !rest.is("[]", 0) {
        clauses.push(rest);
    }
    let head = |clause| {
        let (outer, clause) = unqualified(clause);
        let (head, added) = match shape(clause)? {
            (":-" | "=>", 2) => (clause.arg(0), 0),
            ("-->", 2) => (clause.arg(0), 2),
            _ => (clause, 0),
        };
        let (inner, head) = unqualified(head);
        let (name, arity) = head.functor()?;
        let is_plain = !matches!(name.as_str(), ":-" | "?-" | ":" | "," | "$source_location");
        is_plain.then_some((inner.or(outer), (name, arity + added)))
    };
    clauses.into_iter().map(head).collect()
}

/// What an expansion can put into its result.
#[derive(Debug, Default)]
pub(crate) struct Material {
    /// The terms that it, and the predicates that it calls, hold as data.
    pub functors: Vec<Key>,
    /// It puts names together from text.
    pub makes_names: bool,
}

impl Material {
    /// The expansion of an installed library is not followed into other modules.
    pub fn of(program: &Program, clause: &Clause, is_installed: bool) -> Self {
        let mut material = Self::default();
        let mut seen = FxHashSet::default();
        let is_followed = |callee: &Predicate| {
            callee.module == clause.module || callee.origin == Origin::Project && !is_installed
        };
        let mut pending = vec![clause];
        while let Some(next) = pending.pop() {
            Mentions::default().scan(next, |_, term, is_goal| {
                let (name, arity) = term.functor().unwrap_or_default();
                if !is_goal {
                    return material.functors.push((name, arity));
                }
                material.makes_names |= makes_names(&name, arity);
                let mut callees = vec![(name, arity)];
                // A goal in an argument may lack a few arguments of its own.
                if takes_goals(program, next, (name, arity)) {
                    for (name, least) in term
                        .args()
                        .flat_map(goals)
                        .filter_map(|it| it.term.functor())
                    {
                        callees.extend((least..=least + MAX_MISSING_ARGS).map(|arity| (name, arity)));
                    }
                }
                for (name, arity) in callees {
                    if let Some(id) = program.resolve(next.module, name, arity)
                        && is_followed(program.predicate(id))
                        && seen.insert(id)
                    {
                        pending.extend(&program.predicate(id).clauses);
                    }
                }
            });
        }
        material.functors.sort_unstable();
        material.functors.dedup();
        material
    }
}

fn takes_goals(program: &Program, caller: &Clause, (name, arity): Key) -> bool {
    match program.resolve(caller.module, name, arity) {
        Some(id) => program.predicate(id).meta.is_some(),
        None => {
            matches!(name.as_str(), "call" | "phrase")
                || crate::builtins::lookup(&name, arity)
                    .is_some_and(|row| row.effects.contains(|it: char| it.is_ascii_digit()))
        }
    }
}

fn makes_names(name: &str, arity: usize) -> bool {
    matches!(
        (name, arity),
        ("atom_concat" | "format" | "atom_to_term" | "read_term", 3)
            | ("atomic_list_concat" | "concat_atom", 2 | 3)
            | (
                "atom_codes" | "atom_chars" | "atom_string" | "name" | "term_to_atom" | "read",
                2
            )
    )
}
