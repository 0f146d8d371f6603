//! A catcher that nothing under it can throw.

use super::ClauseView;
use super::exits::Exits;
use crate::check::clauses::{clash, indicator};
use crate::diagnostic::Finding;
use crate::program::form::{Goal, GoalKind};
use crate::program::suggest::nearest;
use crate::program::terms::shape;

pub(super) fn check<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    let GoalKind::Catcher = goal.kind() else {
        return None;
    };
    let (catcher, key) = (goal.term(), goal.term().functor()?);
    if catcher.is("error", 2) {
        return None;
    }
    let mut calls = Vec::new();
    view.visit_calls(|call, catchers| {
        calls.extend(
            catchers
                .iter()
                .any(|around| around.id() == catcher.id())
                .then_some(call),
        );
    });
    let exits = Exits::of(view.program, calls);
    if exits.calls_unknown || exits.balls.iter().any(|&ball| !clash(ball, catcher)) {
        return None;
    }
    // The system and other threads throw many terms, so it takes a ball that was probably meant.
    let help = if is_formal_error(shape(catcher)?) {
        format!(
            "the system wraps its errors: catch `error({}(...), _)`",
            key.0
        )
    } else {
        let near = nearest(key, exits.balls.iter().filter_map(|ball| ball.functor()))?;
        (near != key).then(|| format!("the goal throws {}: was that meant?", indicator(near)))?
    };
    let message = format!("nothing under this catch/3 throws {}", indicator(key));
    Some(
        Finding::warning(view.place(catcher), "catch", message)
            .label("never matches")
            .help(help),
    )
}

/// Whether it is the first argument of one of the standard's errors.
fn is_formal_error(functor: (&str, usize)) -> bool {
    matches!(
        functor,
        ("instantiation_error", 0)
            | (
                "syntax_error" | "evaluation_error" | "representation_error" | "resource_error",
                1
            )
            | ("type_error" | "domain_error" | "existence_error", 2)
            | ("permission_error", 3)
    )
}
