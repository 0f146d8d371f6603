//! Changes in place whose values a clause shows to be ground, as that of a counter is.

use rustc_hash::FxHashSet;

use crate::analysis::ir::{Goal, Target, variables_of};
use crate::builtins::{ArgEffect, Primitive};
use crate::syntax::Term;

/// Whether the goals of `body` that come before `write` ground its value on every way there.
pub(super) fn writes_ground_value(body: &Goal, write: Term) -> bool {
    write.arg(2).is_ground() || holds_within(body, write, &mut FxHashSet::default())
}

/// `ground` has the variables that are ground before the goal, and then those after it.
fn holds_within(goal: &Goal, write: Term, ground: &mut FxHashSet<u32>) -> bool {
    let aside = |goal: &Goal| holds_within(goal, write, &mut ground.clone());
    match goal {
        Goal::All(goals) => goals.iter().all(|goal| holds_within(goal, write, ground)),
        Goal::Choice(arms, _) => arms.iter().all(|arm| {
            let ground = &mut ground.clone();
            (arm.condition.iter().chain([&arm.body])).all(|goal| holds_within(goal, write, ground))
        }),
        Goal::FindAll(_, goal) => aside(goal),
        Goal::BagOf(_, bag) => aside(&bag.goal),
        Goal::Catch(catch) => aside(&catch.goal) && aside(&catch.recovery),
        Goal::Call(site, _) if site.term.id() == write.id() => {
            variables_of(write.arg(2)).all(|var| ground.contains(&var))
        }
        Goal::Call(site, target) => {
            let args = site.term.args().enumerate();
            let grounded = args.filter(|&(at, _)| grounds(*target, at));
            ground.extend(grounded.flat_map(|(_, arg)| variables_of(arg)));
            true
        }
        Goal::True | Goal::Fail | Goal::Commit | Goal::MayFail | Goal::Loop(..) | Goal::Meta(_) => {
            true
        }
    }
}

fn grounds(target: Target, at: usize) -> bool {
    match target {
        Target::Signature(signature) => {
            matches!(
                signature.effects()[at],
                ArgEffect::Ground | ArgEffect::WasGround
            )
        }
        Target::Primitive(Primitive::Atom | Primitive::Atomic | Primitive::Number) => true,
        Target::Primitive(Primitive::Length) => at == 1,
        _ => false,
    }
}
