//! Loops over the arguments of a term, with `functor/3`, a counter and `arg/3`.
//!
//! Each round sees one argument, so the domain alone never learns that the whole term is ground.
//! It is, if the loop covers every argument and each round leaves its own ground.

use crate::analysis::budgets::{MAX_LOOP_PATHS, MAX_LOOP_SIZE};
use crate::program::{Clause, Procedure};
use crate::syntax::{Kind, NodeId, Term};

/// A predicate that, on every way to its exit, has passed its end or calls itself for the next
/// argument. Numbers are positions among its own arguments.
#[derive(Debug)]
pub(crate) struct Loop {
    pub counter: usize,
    /// The counter goes up to this argument, or else down to 0.
    pub limit: Option<usize>,
    /// The terms of which every round takes an argument.
    pub terms: Vec<usize>,
}

/// A call by which a loop goes on.
#[derive(Debug)]
pub(super) struct Round {
    pub clause: usize,
    pub call: NodeId,
    /// The position of each term, with the argument that this round takes of it.
    pub taken: Vec<(usize, NodeId)>,
}

/// The goals on one way through a body, each with whether it has succeeded or failed.
type ClausePath<'t> = Vec<(Term<'t>, bool)>;

pub(super) fn recognise(predicate: &Procedure) -> Option<(Loop, Vec<Round>)> {
    if predicate.dynamic
        || predicate.open
        || predicate.tabled
        || predicate.meta.is_some()
        || predicate.arity > MAX_LOOP_SIZE
    {
        return None;
    }
    let mut all = Vec::new();
    for (at, clause) in predicate.clauses.iter().enumerate() {
        let mut ways = vec![ClausePath::new()];
        for goal in clause.goals() {
            ways = extended(ways, goal, MAX_LOOP_PATHS)?;
        }
        all.extend(ways.into_iter().map(|way| (at, clause, way)));
    }
    let limits = || std::iter::once(None).chain((0..predicate.arity).map(Some));
    let mut shapes =
        (0..predicate.arity).flat_map(|counter| limits().map(move |limit| (counter, limit)));
    shapes.find_map(|(counter, limit)| {
        let mut found = Loop {
            counter,
            limit,
            terms: (0..predicate.arity).collect(),
        };
        let mut rounds = Vec::new();
        for (at, clause, way) in &all {
            if !found.ends(clause, way) {
                let (call, taken) = found.round(clause, way)?;
                found
                    .terms
                    .retain(|term| taken.iter().any(|own| own.0 == *term));
                rounds.push(Round {
                    clause: *at,
                    call,
                    taken,
                });
            }
        }
        (!rounds.is_empty() && !found.terms.is_empty()).then_some((found, rounds))
    })
}

/// Each of `ways`, followed by each way through `body`.
fn extended<'t>(
    mut ways: Vec<ClausePath<'t>>,
    mut body: Term<'t>,
    depth: usize,
) -> Option<Vec<ClausePath<'t>>> {
    let depth = depth.checked_sub(1)?;
    while body.is(",", 2) || body.is("->", 2) {
        ways = extended(ways, body.arg(0), depth)?;
        body = body.arg(1);
    }
    if body.is(";", 2) {
        let (first, mut others) = (body.arg(0), ways.clone());
        if first.is("->", 2) {
            others
                .iter_mut()
                .for_each(|way| way.push((first.arg(0), false)));
        }
        ways = extended(ways, first, depth)?;
        ways.extend(extended(others, body.arg(1), depth)?);
    } else {
        ways.iter_mut().for_each(|way| way.push((body, true)));
    }
    (ways.len() <= MAX_LOOP_PATHS && ways.iter().all(|way| way.len() <= MAX_LOOP_SIZE))
        .then_some(ways)
}

fn is_same_variable(left: Term, right: Term) -> bool {
    left.is_var() && left.kind() == right.kind()
}

pub(crate) fn is_number(term: Term, number: &str) -> bool {
    matches!(term.kind(), Kind::Number(text) if text == number)
}

/// What a comparison says: the lesser side, the greater one, and whether they may be equal.
fn order<'t>(goal: Term<'t>, holds: bool) -> Option<(Term<'t>, Term<'t>, bool)> {
    let (name, _) = goal.functor().filter(|&(_, arity)| arity == 2)?;
    let (left, right) = (goal.arg(0), goal.arg(1));
    Some(match (name.as_str(), holds) {
        ("<", true) | (">=", false) => (left, right, false),
        (">", true) | ("=<", false) => (right, left, false),
        ("=<" | "=:=" | "==" | "=", true) | (">", false) => (left, right, true),
        (">=", true) | ("<", false) => (right, left, true),
        _ => return None,
    })
}

impl Loop {
    /// Whether no argument is left on this way.
    fn ends(&self, clause: &Clause, way: &ClausePath) -> bool {
        let head = clause.tree.term(clause.head);
        let counter = head.arg(self.counter);
        let mut known = way.iter().filter_map(|&(goal, holds)| order(goal, holds));
        match self.limit {
            Some(limit) => known.any(|(less, more, or_equal)| {
                !or_equal
                    && is_same_variable(less, head.arg(limit))
                    && is_same_variable(more, counter)
            }),
            None if is_number(counter, "0") => true,
            None => known.any(|(less, more, or_equal)| {
                is_same_variable(less, counter) && is_number(more, if or_equal { "0" } else { "1" })
            }),
        }
    }

    /// The call for the next argument on this way, and the arguments that are taken.
    fn round(&self, clause: &Clause, way: &ClausePath) -> Option<(NodeId, Vec<(usize, NodeId)>)> {
        let head = clause.tree.term(clause.head);
        let counter = head.arg(self.counter);
        let goals = || {
            way.iter()
                .filter(|(_, holds)| *holds)
                .map(|&(goal, _)| goal)
        };
        let keeps = |call: Term, at: usize| is_same_variable(call.arg(at), head.arg(at));
        let call = goals().find(|&call| {
            call.functor() == head.functor()
                && self.limit.is_none_or(|limit| keeps(call, limit))
                && goals().any(|goal| self.counts(goal, counter, call.arg(self.counter)))
        })?;
        let taken = (0..head.arity())
            .filter(|&at| keeps(call, at))
            .filter_map(|at| {
                let takes = |goal: &Term| {
                    goal.is("arg", 3)
                        && is_same_variable(goal.arg(0), counter)
                        && is_same_variable(goal.arg(1), head.arg(at))
                };
                Some((at, goals().find(takes)?.arg(2).id()))
            });
        Some((call.id(), taken.collect()))
    }

    /// Whether `goal` makes `next` the number that follows `counter`.
    fn counts(&self, goal: Term, counter: Term, next: Term) -> bool {
        let is_up = self.limit.is_some();
        if goal.is("succ", 2) {
            let (less, more) = if is_up {
                (counter, next)
            } else {
                (next, counter)
            };
            return is_same_variable(goal.arg(0), less) && is_same_variable(goal.arg(1), more);
        }
        goal.is("is", 2)
            && is_same_variable(goal.arg(0), next)
            && goal.arg(1).is(if is_up { "+" } else { "-" }, 2)
            && is_same_variable(goal.arg(1).arg(0), counter)
            && is_number(goal.arg(1).arg(1), "1")
    }
}
