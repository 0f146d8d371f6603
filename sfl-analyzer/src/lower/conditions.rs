//! Conditional compilation.

use crate::program::Place;
use crate::program::terms::{integer, shape};
use crate::syntax::Term;

/// Conditions are a few goals long. A deeper one is left undecided.
const MAX_DEPTH: usize = 64;

/// Whether a condition holds in every Prolog system, or in none. `exists` says that of a file.
pub(super) fn decide(goal: Term<'_>, exists: &dyn Fn(Term<'_>) -> Option<bool>) -> Option<bool> {
    decide_within(goal, exists, MAX_DEPTH)
}

fn decide_within(
    goal: Term<'_>,
    exists: &dyn Fn(Term<'_>) -> Option<bool>,
    depth: usize,
) -> Option<bool> {
    let depth = depth.checked_sub(1)?;
    let inner = |index| decide_within(goal.arg(index), exists, depth);
    let order = || Some(integer(goal.arg(0))?.cmp(&integer(goal.arg(1))?));
    let equal = || {
        let name = |index| crate::program::terms::atom(goal.arg(index));
        let atoms = name(0).zip(name(1)).map(|(left, right)| left == right);
        atoms.or_else(|| Some(order()?.is_eq()))
    };
    match shape(goal)? {
        ("true" | "otherwise", 0) => Some(true),
        ("fail" | "false", 0) => Some(false),
        ("\\+" | "not", 1) => inner(0).map(|holds| !holds),
        (",", 2) => match (inner(0), inner(1)) {
            (Some(false), _) | (_, Some(false)) => Some(false),
            (left, right) => left.and(right),
        },
        (";", 2) if goal.arg(0).is("->", 2) || goal.arg(0).is("*->", 2) => None,
        (";", 2) => match (inner(0), inner(1)) {
            (Some(true), _) | (_, Some(true)) => Some(true),
            (left, right) => left.and(right),
        },
        ("=" | "==", 2) => equal(),
        ("\\=" | "\\==", 2) => equal().map(|equal| !equal),
        ("=:=", 2) => Some(order()?.is_eq()),
        ("=\\=", 2) => Some(order()?.is_ne()),
        ("<", 2) => Some(order()?.is_lt()),
        (">", 2) => Some(order()?.is_gt()),
        ("=<", 2) => Some(order()?.is_le()),
        (">=", 2) => Some(order()?.is_ge()),
        ("exists_source", 1) => exists(goal.arg(0)),
        _ => None,
    }
}

/// Whether a run loads some text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Taken {
    Never,
    Maybe,
    Always,
}

impl Taken {
    fn of(condition: Option<bool>) -> Self {
        match condition {
            Some(true) => Self::Always,
            Some(false) => Self::Never,
            None => Self::Maybe,
        }
    }
}

#[derive(Debug)]
struct Block {
    place: Place,
    branch: Taken,
    /// Whether a run gets past the branches so far.
    rest: Taken,
}

/// The `:- if` blocks that are open.
#[derive(Debug, Default)]
pub(super) struct Blocks(Vec<Block>);

impl Blocks {
    pub fn taken(&self) -> Taken {
        self.0.last().map_or(Taken::Always, |block| block.branch)
    }

    /// Opens a block, whose first branch is to follow.
    pub fn open(&mut self, place: Place) {
        let rest = self.taken();
        self.0.push(Block {
            place,
            branch: Taken::Never,
            rest,
        });
    }

    /// Starts a branch. Returns whether its condition is run, or `None` outside a block.
    pub fn branch(&mut self, condition: Option<bool>) -> Option<Taken> {
        let block = self.0.last_mut()?;
        let reached = block.rest;
        block.branch = reached.min(Taken::of(condition));
        block.rest = reached.min(Taken::of(condition.map(|holds| !holds)));
        Some(reached)
    }

    /// Closes a block, and returns where it was opened.
    pub fn close(&mut self) -> Option<Place> {
        self.0.pop().map(|block| block.place)
    }
}
