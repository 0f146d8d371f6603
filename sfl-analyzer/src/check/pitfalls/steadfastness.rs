//! A call whose given result skips the clause that would have committed.

use super::ClauseView;
use crate::check::clauses::{Matcher, clash, head, indicator, is_fixed, is_test};
use crate::diagnostic::Finding;
use crate::program::Clause;
use crate::program::form::{Goal, GoalKind};
use crate::program::terms::variables_of;

/// A longer predicate is a table.
const MAX_CASES: usize = 32;

pub(super) fn check<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    let (call, callee) = (
        goal.term(),
        view.program.predicate(goal.target()?.predicate()?),
    );
    let (default, cases) = callee
        .clauses
        .split_last()
        .filter(|it| it.1.len() <= MAX_CASES)?;
    // The result is the one argument in which the last clause, a fact, has more than a variable.
    let mut given = head(default)
        .args()
        .enumerate()
        .filter(|arg| !arg.1.is_var());
    let ((result, value), None) = (given.next()?, given.next()) else {
        return None;
    };
    if default.body.is_some()
        || result + 1 != callee.arity
        || call.arg(result).is_var()
        || clash(value, call.arg(result))
        || !is_fixed(callee)
    {
        return None;
    }
    let is_skipped = |case: &&Clause| {
        let mut matcher = Matcher::default();
        let inputs = || head(case).args().take(result);
        decides_by_inputs(case, result)
            && clash(head(case).arg(result), call.arg(result))
            && head(default)
                .args()
                .zip(inputs())
                .all(|(general, input)| matcher.matches(general, input))
            && !inputs()
                .zip(call.args())
                .any(|(input, actual)| clash(input, actual))
    };
    let case = cases.iter().find(is_skipped)?;
    let message = format!(
        "{} gives a wrong answer when its result is given",
        indicator(callee.key())
    );
    Some(
        Finding::warning(
            case.place_of(head(case).arg(result).id()),
            "steadfast",
            message,
        )
        .label("another result skips this clause, and its cut")
        .related([
            (view.place(call), "this call gives the result".into()),
            (
                default.place_of(default.head),
                "so this clause answers for any input".into(),
            ),
        ])
        .help("put a variable in the head, and unify it after the cut"),
    )
}

/// Whether the body is tests of the other arguments, and then a cut.
fn decides_by_inputs(case: &Clause, result: usize) -> bool {
    let goals: Vec<Goal> = case.lowered().conjuncts().collect();
    let Some((last, tests)) = goals.split_last() else {
        return false;
    };
    let is_input = |var| {
        head(case)
            .args()
            .take(result)
            .flat_map(variables_of)
            .any(|other| other == var)
    };
    matches!(last.kind(), GoalKind::Commit)
        && tests
            .iter()
            .all(|test| is_test(test.term()) && variables_of(test.term()).any(is_input))
}
