//! Unifications that may build a cyclic term.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::trail::{At, Trail};
use crate::diagnostic::{Diagnostic, Severity};
use crate::fixpoint::Evidence;
use crate::syntax::Term;

/// Adds the warnings. Gives how many of the user's unifications are safe, and their total.
pub(super) fn check(trail: &Trail, diagnostics: &mut Vec<Diagnostic>) -> (usize, usize) {
    let (mut unifications, mut knots) = (FxHashSet::default(), Vec::new());
    for (at, evidence) in trail.evidence() {
        match evidence {
            Evidence::Unifies if trail.is_own(at) => _ = unifications.insert(trail.place(at)),
            Evidence::Knots => knots.push(at),
            _ => {}
        }
    }
    // A knot in a library is shown at the user's goal that leads to it.
    let (mut found, mut left, mut next) = (BTreeMap::new(), FxHashSet::default(), 0);
    while let Some(&at) = knots.get(next) {
        next += 1;
        if trail.is_own(at) {
            found
                .entry(trail.place(at))
                .or_insert_with(|| explain(trail, at, trail.goal(at)));
            // The equation may be one that the goal hands to a meta-predicate.
            let is_call = trail.event(at).position > 0 && !trail.goal(at).is("=", 2);
            for inner in trail
                .goal(at)
                .subterms()
                .filter(|part| is_call && part.is("=", 2))
            {
                found
                    .entry(trail.clause(at).place_of(inner.id()))
                    .or_insert_with(|| explain(trail, at, inner));
            }
        } else if left.insert(at.context) {
            knots.extend(trail.callers(at.context));
        }
    }
    let safe = unifications
        .iter()
        .filter(|place| !found.contains_key(place))
        .count();
    diagnostics.extend(found.into_values());
    (safe, unifications.len())
}

fn explain(trail: &Trail, at: At, goal: Term) -> Diagnostic {
    let (subject, help) = if trail.event(at).position == 0 {
        (
            "this head".into(),
            "give the repeated variable a second name, and call unify_with_occurs_check/2 on the two",
        )
    } else if goal.is("=", 2) {
        (
            "this unification".into(),
            "use unify_with_occurs_check/2 if it should fail instead",
        )
    } else {
        (
            format!("this call of {}", trail.callee_name(at)),
            "pass a new variable for the result, and call unify_with_occurs_check/2 on it",
        )
    };
    Diagnostic {
        place: trail.clause(at).place_of(goal.id()),
        severity: Severity::Warning,
        code: "occurs-check",
        message: format!("{subject} may build a cyclic term"),
        label: "a variable may be bound to a term that holds it".into(),
        related: trail.way_in(at.context),
        help: Some(help.into()),
    }
}
