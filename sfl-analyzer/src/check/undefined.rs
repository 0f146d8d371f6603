//! Reached calls to predicates that are defined nowhere.

use rayon::prelude::*;

use crate::analysis::{Solution, Undefined};
use crate::diagnostic::Finding;
use crate::program::{ModuleId, Program};
use crate::syntax::{Atom, quote_atom};

/// A warning for each undefined goal of the project, unless its module may hide a definition.
pub(super) fn check(program: &Program, solution: &Solution) -> Vec<Finding> {
    let is_sure = |goal: &&Undefined| {
        // A name that starts with `$` is a system's own, which no manual lists.
        !program.module(goal.module).has_unseen_definitions && !goal.name.starts_with('$')
    };
    // A model tries several arities of a closure where the real predicate picks one.
    let by_name = (solution.undefined).chunk_by(|a, b| (a.place, a.name) == (b.place, b.name));
    let plain = by_name.filter(|same| same.iter().all(|goal| goal.arity == same[0].arity));
    let goals: Vec<_> = plain.flatten().filter(is_sure).collect();
    goals
        .into_par_iter()
        .map(|goal| warning(program, goal))
        .collect()
}

fn warning(program: &Program, goal: &Undefined) -> Finding {
    let Undefined {
        place,
        name,
        arity,
        module,
    } = *goal;
    let help = match nearest(program, module, name, arity) {
        Some((name, arity)) => format!("did you mean {}/{arity}?", quote_atom(&name)),
        None => {
            "define it, import it or declare it dynamic; `--library DIR` finds libraries".into()
        }
    };
    Finding::warning(
        place,
        "undefined",
        format!("{}/{arity} is not defined", quote_atom(&name)),
    )
    .label("called here")
    .help(help)
}

/// The same name with another arity, or else a name that a slip of the hand would turn into it.
fn nearest(program: &Program, module: ModuleId, name: Atom, arity: usize) -> Option<(Atom, usize)> {
    let slips = (name.len() / 3).min(2);
    let visible = program.module(module).visible.keys();
    visible
        .filter(|(other, other_arity)| {
            *other == name || (*other_arity == arity && other.len().abs_diff(name.len()) <= slips)
        })
        .map(|&key| {
            (
                strsim::osa_distance(&name, &key.0),
                key.1.abs_diff(arity),
                key,
            )
        })
        .filter(|&(distance, ..)| distance <= slips)
        .min()
        .map(|(.., key)| key)
}
