//! Reached calls to predicates that are defined nowhere.

use rayon::prelude::*;

use crate::analysis::{Solution, Undefined};
use crate::diagnostic::Finding;
use crate::program::Program;
use crate::program::suggest::nearest;
use crate::syntax::quote_atom;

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
    let visible = program.module(module).visible.keys().copied();
    let help = match nearest((name, arity), visible) {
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
