//! Clauses that no call reaches, since an earlier one commits to all that they would take.

use super::matching::{MAX_COMPARED, Matcher, conjuncts, head, is_cut, is_test};
use super::{indicator, is_fixed};
use crate::diagnostic::Finding;
use crate::program::{Clause, Neck, PredId, Program};
use crate::syntax::Term;

pub(super) fn check(program: &Program, id: PredId) -> Vec<Finding> {
    let predicate = program.predicate(id);
    if !is_fixed(predicate) {
        return Vec::new();
    }
    let mut committing: Vec<(&Clause, Vec<Term<'_>>)> = Vec::new();
    let mut found = Vec::new();
    for clause in &predicate.clauses {
        let mut recent = committing.iter().rev().take(MAX_COMPARED);
        if let Some((earlier, _)) = recent.find(|(earlier, guard)| hides(earlier, guard, clause)) {
            let message = format!(
                "this clause of {} is never reached",
                indicator(clause.key())
            );
            let cause = "this clause takes the same calls, and commits".to_owned();
            found.push(
                Finding::warning(clause.place_of(clause.head), "never-succeeds", message)
                    .label("no call gets here")
                    .related([(earlier.place_of(earlier.head), cause)])
                    .help("mend its head or its test, move it up, or remove it"),
            );
        } else if let Some(guard) = guard(clause) {
            committing.push((clause, guard));
        }
    }
    found
}

/// The tests before the clause's commit, if nothing else stands there.
fn guard(clause: &Clause) -> Option<Vec<Term<'_>>> {
    match clause.neck {
        Neck::Subsume { guard: None } => Some(Vec::new()),
        Neck::Subsume { guard: Some(guard) } => {
            let guard = clause.tree.term(guard);
            is_test(guard).then(|| vec![guard])
        }
        Neck::SubsumeWithoutCommit => None,
        Neck::Unify => {
            let tests: Vec<_> = conjuncts(clause).take_while(|&it| is_test(it)).collect();
            (conjuncts(clause).nth(tests.len()).is_some_and(is_cut)).then_some(tests)
        }
    }
}

fn hides(earlier: &Clause, guard: &[Term<'_>], later: &Clause) -> bool {
    let mut matcher = Matcher::default();
    if !matcher.matches(head(earlier), head(later)) {
        return false;
    }
    // A head that binds more of the call may turn a test that failed into one that succeeds.
    let is_variant = || Matcher::default().matches(head(later), head(earlier));
    let mut goals = conjuncts(later);
    guard.is_empty()
        || is_variant()
            && (guard.iter()).all(|&test| goals.next().is_some_and(|it| matcher.matches(test, it)))
}
