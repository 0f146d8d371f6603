//! Whether SWI-Prolog leaves a choice point for the later clauses of a predicate.
//!
//! It always tells clauses apart by a first argument that is bound. Whether it does so by other
//! arguments, or by their parts, depends on what it expects to gain, and on earlier calls. So a
//! choice point is sure only where no index could avoid it.

use rustc_hash::FxHashSet;

use super::input::{Principal, class};
use super::run::Run;
use crate::analysis::domain::Kinds;
use crate::analysis::results::Context;
use crate::program::Clause;
use crate::syntax::Term;

/// A clause is compared with this many of those that follow it, and with the last.
const LOOKAHEAD: usize = 8;

/// The clauses that may succeed without a cut while the first argument leaves a later one open.
pub(super) fn open_clauses(context: &Context, clauses: &[Clause], runs: &[Run]) -> Vec<usize> {
    let is_indexed = context.call.nonvar.contains(&0);
    let (mut later, mut any_fits) = (FxHashSet::default(), false);
    let mut open = Vec::new();
    for (at, clause) in clauses.iter().enumerate().rev() {
        let first = head(clause).args().next().filter(|_| is_indexed);
        let key = first.and_then(Principal::of).filter(|key| is_key(*key));
        let follows = key.map_or(at + 1 < clauses.len(), |key| {
            any_fits || later.contains(&key)
        });
        if follows && runs[at].is_live && !runs[at].commits {
            open.push(at);
        }
        match key {
            Some(key) => _ = later.insert(key),
            None => any_fits = true,
        }
    }
    open.reverse();
    open
}

/// Text, floats and large integers are indexed by a hash, or not at all.
fn is_key(principal: Principal) -> bool {
    principal.small_integer().is_some() || principal.classes() & class::of(Kinds::NUMBER) == 0
}

/// A later clause that no index can rule out for a call that `first` answers.
pub(super) fn inseparable(context: &Context, clauses: &[Clause], first: usize) -> Option<usize> {
    let near = first + 1..clauses.len().min(first + 1 + LOOKAHEAD);
    near.chain([clauses.len() - 1]).find(|&second| {
        let pairs = head(&clauses[first])
            .args()
            .zip(head(&clauses[second]).args());
        let mut pairs = pairs
            .enumerate()
            .filter(|(at, _)| !context.call.free.contains(at));
        !starts_with_equation(&clauses[second])
            && pairs.all(|(_, (own, theirs))| is_as_general(theirs, own))
    })
}

fn head(clause: &Clause) -> Term<'_> {
    clause.tree.term(clause.head)
}

/// The compiler moves such an equation into the head.
fn starts_with_equation(clause: &Clause) -> bool {
    let Some(mut goal) = clause.body.map(|body| clause.tree.term(body)) else {
        return false;
    };
    while goal.is(",", 2) {
        goal = goal.arg(0);
    }
    goal.is("=", 2)
}

/// Whether `general` has no functor that `special` lacks.
fn is_as_general(general: Term, special: Term) -> bool {
    let mut pending = vec![(general, special)];
    while let Some((general, special)) = pending.pop() {
        if general.is_var() {
            continue;
        }
        if (general.kind(), general.arity()) != (special.kind(), special.arity()) {
            return false;
        }
        pending.extend(general.args().zip(special.args()));
    }
    true
}
