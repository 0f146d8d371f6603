//! One term where separate copies are meant, and separate copies where one term is meant.

use super::{ClauseView, count, holds, variable};
use crate::check::clauses::head;
use crate::diagnostic::Finding;
use crate::program::form::Goal;
use crate::program::terms::{list, variables_of};
use crate::syntax::Term;

pub(super) fn check<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    let term = goal.term();
    match view.library_call(goal)? {
        ("maplist", 2) if term.arg(0).is("=", 1) => same_rows(view, goal, term.arg(0).arg(0)),
        ("=", 2) => {
            let rows = list(term.arg(1)).0;
            let repeated = rows
                .windows(2)
                .find(|pair| pair[0].is_var() && pair[0].kind() == pair[1].kind());
            same_rows(view, goal, repeated?[0])
        }
        ("concurrent", 3) => dependent_goals(view, goal),
        _ => None,
    }
}

/// `goal` makes every element of a list `row`.
fn same_rows<'a>(view: ClauseView<'a>, goal: Goal<'a>, row: Term<'a>) -> Option<Finding> {
    let var = variable(row)?;
    let maker = goal.passed().find(|earlier| holds(earlier.term(), var))?;
    let made = maker.term();
    let has_variables = match view.library_call(maker)? {
        ("length", 2) | ("functor", 3) => variable(made.arg(0)) == Some(var),
        ("=", 2) if variable(made.arg(0)) == Some(var) && !made.arg(1).is_var() => {
            let is_new = |part| {
                view.clause
                    .goals()
                    .map(|goal| count(goal, part))
                    .sum::<usize>()
                    == 1
            };
            variables_of(made.arg(1)).any(|part| is_new(part) && !holds(head(view.clause), part))
        }
        _ => false,
    };
    // A row that is filled later is meant to be the same everywhere.
    let is_filled =
        holds(head(view.clause), var) || view.following(goal).any(|it| holds(it.term(), var));
    (has_variables && !is_filled && view.is_unbound_at(maker, var)).then(|| {
        let name = view.name(var);
        let message =
            format!("every element is the same `{name}`, so they all share its variables");
        Finding::warning(view.place(goal.term()), "aliasing", message)
            .label("to bind one element binds them all")
            .related([(
                view.place(made),
                format!("`{name}` gets its variables here"),
            )])
            .help(format!(
                "give each its own: `maplist(copy_term({name}), List)`"
            ))
    })
}

fn dependent_goals<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    let jobs = list(goal.term().arg(1)).0;
    let (var, first, second) = variables_of(goal.term().arg(1)).find_map(|var| {
        let mut users = jobs.iter().filter(|&&job| holds(job, var));
        let (first, second) = (users.next()?, users.next()?);
        view.is_unbound_at(goal, var)
            .then_some((var, *first, *second))
    })?;
    let name = view.name(var);
    let message = format!("goals that run in parallel share the unbound `{name}`");
    Some(
        Finding::warning(view.place(goal.term()), "parallel", message)
            .label("each goal runs on its own copy")
            .related([
                (view.place(first), format!("what this binds `{name}` to")),
                (view.place(second), "is not seen here".into()),
            ])
            .help("run the goal that binds it first, and the others afterwards"),
    )
}
