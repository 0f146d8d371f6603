//! Changes in place whose values a clause shows to be ground, as that of a counter is.

use crate::builtins::{ArgEffect, Primitive};
use crate::program::Target;
use crate::program::form::{Goal, GoalKind};
use crate::program::terms::variables_of;

/// Whether the goals that come before `write` ground its value on every way there.
pub(super) fn writes_ground_value(write: Goal) -> bool {
    variables_of(write.term().arg(2)).all(|var| write.passed().any(|goal| grounds(goal, var)))
}

fn grounds(goal: Goal, var: u32) -> bool {
    let is_grounded = |target: Target, at: usize| match target {
        Target::Signature(signature) => {
            matches!(
                signature.effects()[at],
                ArgEffect::Ground | ArgEffect::WasGround
            )
        }
        Target::Primitive(Primitive::Atom | Primitive::Atomic | Primitive::Number) => true,
        Target::Primitive(Primitive::Length) => at == 1,
        _ => false,
    };
    match goal.kind() {
        GoalKind::Call(target) => (goal.term().args().enumerate()).any(|(at, arg)| {
            is_grounded(target, at) && variables_of(arg).any(|other| other == var)
        }),
        GoalKind::All(mut goals) => goals.any(|goal| grounds(goal, var)),
        GoalKind::Local { goal, .. } => grounds(goal, var),
        _ => false,
    }
}
