//! Loops over the arguments of a term, with `functor/3`, a counter and `arg/3`.
//!
//! Each round sees one argument, so the domain alone never learns that the whole term is ground.
//! It is, if the loop covers every argument and each round leaves its own ground.

use crate::analysis::budgets::{MAX_LOOP_PATHS, MAX_LOOP_SIZE};
use crate::builtins::Primitive;
use crate::program::form::{Goal, GoalKind};
use crate::program::terms::{integer, shape};
use crate::program::{Clause, PredId, Program, Target};
use crate::syntax::{NodeId, Term};

/// A predicate that, on every way to its exit, has passed its end or calls itself for the next
/// argument. Numbers are positions among its own arguments.
#[derive(Debug)]
pub(crate) struct Loop {
    counter: usize,
    /// The counter goes up to this argument, or else down to 0.
    limit: Option<usize>,
    /// The terms of which every round takes an argument.
    terms: Vec<usize>,
}

/// A call by which a loop goes on.
#[derive(Debug)]
pub(crate) struct Round {
    pub position: u32,
    /// The position of each term, with the argument that this round takes of it.
    pub taken: Vec<(usize, NodeId)>,
}

/// The goals on one way through a body, each with whether it has succeeded or failed.
type ClausePath<'t> = Vec<(Goal<'t>, bool)>;

/// The loop that the predicate is, with the rounds of each clause.
pub(super) fn recognise(program: &Program, id: PredId) -> Option<(Loop, Vec<Vec<Round>>)> {
    let predicate = program.predicate(id);
    let mut calls = predicate
        .clauses
        .iter()
        .flat_map(|clause| clause.lowered().calls());
    if predicate.dynamic
        || predicate.open
        || predicate.tabled
        || predicate.meta.is_some()
        || predicate.arity > MAX_LOOP_SIZE
        || !calls.any(|(_, target)| matches!(target, Target::Primitive(Primitive::Arg)))
    {
        return None;
    }
    let ways = (predicate.clauses.iter()).map(|clause| {
        clause
            .lowered()
            .conjuncts()
            .try_fold(vec![ClausePath::new()], extended)
    });
    let ways = ways.collect::<Option<Vec<_>>>()?;
    let limits = || std::iter::once(None).chain((0..predicate.arity).map(Some));
    let mut shapes =
        (0..predicate.arity).flat_map(|counter| limits().map(move |limit| (counter, limit)));
    shapes.find_map(|(counter, limit)| {
        let mut found = Loop {
            counter,
            limit,
            terms: (0..predicate.arity).collect(),
        };
        let rounds_of = |(clause, ways): (&Clause, &Vec<ClausePath>)| {
            let head = clause.tree.term(clause.head);
            let unfinished = ways.iter().filter(|way| !found.ends(head, way));
            unfinished.map(|way| found.round(id, head, way)).collect()
        };
        let rounds: Option<Vec<Vec<Round>>> =
            predicate.clauses.iter().zip(&ways).map(rounds_of).collect();
        let all = rounds.as_ref()?.iter().flatten();
        let takes = |round: &Round, term: usize| round.taken.iter().any(|taken| taken.0 == term);
        found
            .terms
            .retain(|&term| all.clone().all(|round| takes(round, term)));
        (all.count() > 0 && !found.terms.is_empty()).then_some((found, rounds?))
    })
}

/// Each of `ways`, followed by each way through `goal`.
fn extended<'t>(mut ways: Vec<ClausePath<'t>>, goal: Goal<'t>) -> Option<Vec<ClausePath<'t>>> {
    match goal.kind() {
        GoalKind::All(mut goals) => ways = goals.try_fold(ways, extended)?,
        GoalKind::Choice(arms) => {
            let mut untried = std::mem::take(&mut ways);
            for arm in arms.arms().take(MAX_LOOP_PATHS + 1) {
                let mut goals = arm.condition.into_iter().chain([arm.body]);
                ways.extend(goals.try_fold(untried.clone(), extended)?);
                (untried.iter_mut())
                    .for_each(|way| way.extend(arm.condition.map(|test| (test, false))));
            }
        }
        _ => ways.iter_mut().for_each(|way| way.push((goal, true))),
    }
    (ways.len() <= MAX_LOOP_PATHS && ways.iter().all(|way| way.len() <= MAX_LOOP_SIZE))
        .then_some(ways)
}

fn is_same_variable(left: Term, right: Term) -> bool {
    left.is_var() && left.kind() == right.kind()
}

/// The `a` and `b` for which a sum of integers and of `variable` is `a * variable + b`.
fn linear(sum: Term, variable: Term) -> Option<(i64, i64)> {
    let (mut times, mut plus) = (0, 0i64);
    let mut pending = vec![(sum, 1)];
    while let Some((part, sign)) = pending.pop() {
        match shape(part) {
            _ if is_same_variable(part, variable) => times += sign,
            Some(("+", 1 | 2)) => pending.extend(part.args().map(|arg| (arg, sign))),
            Some(("-", 1 | 2)) => pending.extend(part.args().rev().zip([-sign, sign])),
            _ => plus = plus.checked_add(integer(part)?.checked_mul(sign)?)?,
        }
    }
    Some((times, plus))
}

/// By how much `goal` makes `next` greater than `counter`.
fn step(goal: Term, counter: Term, next: Term) -> Option<i64> {
    let are = |first: usize, second: usize| {
        is_same_variable(goal.arg(first), counter) && is_same_variable(goal.arg(second), next)
    };
    match shape(goal)? {
        ("succ", 2) if are(0, 1) => Some(1),
        ("succ", 2) if are(1, 0) => Some(-1),
        ("is", 2) if is_same_variable(goal.arg(0), next) => {
            linear(goal.arg(1), counter).and_then(|(times, plus)| (times == 1).then_some(plus))
        }
        _ => None,
    }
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
    fn ends(&self, head: Term, way: &ClausePath) -> bool {
        let counter = head.arg(self.counter);
        let mut known = way
            .iter()
            .filter_map(|&(goal, holds)| order(goal.built_in()?, holds));
        match self.limit {
            Some(limit) => known.any(|(less, more, or_equal)| {
                !or_equal
                    && is_same_variable(less, head.arg(limit))
                    && is_same_variable(more, counter)
            }),
            None if integer(counter) == Some(0) => true,
            None => known.any(|(less, more, or_equal)| {
                is_same_variable(less, counter) && integer(more) == Some(i64::from(!or_equal))
            }),
        }
    }

    /// The call for the next argument on this way through a clause of `predicate`.
    fn round(&self, predicate: PredId, head: Term, way: &ClausePath) -> Option<Round> {
        let counter = head.arg(self.counter);
        let passed = || {
            way.iter()
                .filter(|(_, holds)| *holds)
                .map(|&(goal, _)| goal)
        };
        let built_ins = || passed().filter_map(Goal::built_in);
        let keeps = |call: Goal, at: usize| is_same_variable(call.term().arg(at), head.arg(at));
        let direction = if self.limit.is_some() { 1 } else { -1 };
        let call = passed().find(|&call| {
            call.target().and_then(Target::predicate) == Some(predicate)
                && self.limit.is_none_or(|limit| keeps(call, limit))
                && built_ins().any(|goal| {
                    step(goal, counter, call.term().arg(self.counter)) == Some(direction)
                })
        })?;
        let taken = (0..head.arity())
            .filter(|&at| keeps(call, at))
            .filter_map(|at| {
                let takes = |goal: &Term| {
                    goal.is("arg", 3)
                        && is_same_variable(goal.arg(0), counter)
                        && is_same_variable(goal.arg(1), head.arg(at))
                };
                Some((at, built_ins().find(takes)?.arg(2).id()))
            });
        Some(Round {
            position: call.position(),
            taken: taken.collect(),
        })
    }

    /// The positions of the terms whose every argument `call` has a round for.
    pub fn covered_by(&self, call: Goal<'_>) -> impl Iterator<Item = usize> {
        let arg = move |at: usize| call.term().arg(at);
        let starts_at_an_end = self.limit.is_none() || integer(arg(self.counter)) == Some(1);
        let arity = arg(self.limit.unwrap_or(self.counter));
        self.terms.iter().copied().filter(move |&term| {
            let measures = |goal: Goal| {
                matches!(goal.target(), Some(Target::Primitive(Primitive::Functor)))
                    && is_same_variable(goal.term().arg(0), arg(term))
                    && is_same_variable(goal.term().arg(2), arity)
            };
            starts_at_an_end && call.passed().take(MAX_LOOP_SIZE).any(measures)
        })
    }
}
