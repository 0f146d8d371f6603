//! Joins of what several contexts found.

use sfl_unify::Pos;

/// `None` is what no run reaches.
pub(crate) fn join_options<T>(left: Option<T>, right: Option<T>, join: fn(T, T) -> T) -> Option<T> {
    match (left, right) {
        (Some(left), Some(right)) => Some(join(left, right)),
        (left, right) => left.or(right),
    }
}

/// Past the limits of a formula, only the arguments that both ground are kept.
pub(crate) fn join_groundness(left: Pos, right: Pos) -> Pos {
    if left == right {
        return left;
    }
    let common = || Pos::all(left.ground().filter(|&position| right.is_ground(position)));
    left.or(&right).unwrap_or_else(|_| common())
}
