//! Tests that come too early, that have a fixed outcome, or that lack their arrow.

use super::{ClauseView, holds, variable};
use crate::builtins::{self, Test};
use crate::check::clauses::{DeclaredModes, head, indicator, is_test, single_answer, text_of};
use crate::diagnostic::Finding;
use crate::program::form::{Goal, GoalKind, Goals};
use crate::program::terms::{atom, variables_of};
use crate::syntax::{Kind, Term};

pub(super) fn check<'a>(
    view: ClauseView<'a>,
    modes: &DeclaredModes,
    goal: Goal<'a>,
) -> Option<Finding> {
    match goal.kind() {
        GoalKind::Not(inner) if !matches!(inner.kind(), GoalKind::Not(_)) => {
            too_early(view, goal, "negation")
        }
        GoalKind::Choice(arms) => without_arrow(view, modes, arms),
        // What a test of the project asserts is for a run of the tests to judge.
        GoalKind::Call(_) if !view.predicate().hidden => {
            let (name, arity) = view.library_call(goal)?;
            match builtins::record(view.program.dialect, name, arity)?.test {
                Some(Test::Type) => misspelt_variable(view, goal.term()),
                Some(Test::Identical(_)) => comparison(view, goal),
                _ if (name, arity) == ("\\=", 2) => comparison(view, goal),
                _ if (name, arity) == ("=", 2) => super::results::compared(view, goal),
                _ => None,
            }
        }
        _ => None,
    }
}

fn comparison<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    let sides = || goal.term().args();
    // Against a pattern, `\=` is meant to find its new variables unbound.
    let is_whole = |var| sides().any(|side| variable(side) == Some(var));
    let early = too_early_in(view, goal, "comparison", is_whole);
    early
        .or_else(|| misspelt_variable(view, goal.term()))
        .or_else(|| super::results::compared(view, goal))
}

fn too_early<'a>(view: ClauseView<'a>, test: Goal<'a>, what: &str) -> Option<Finding> {
    too_early_in(view, test, what, |_| true)
}

/// A variable that is unbound at the test, and that a later call is to bind.
fn too_early_in<'a>(
    view: ClauseView<'a>,
    test: Goal<'a>,
    what: &str,
    matters: impl Fn(u32) -> bool,
) -> Option<Finding> {
    // A part of a result is named for the result's sake, and the test may well mean any term.
    let is_built = |var| {
        head(view.clause)
            .args()
            .any(|arg| !arg.is_var() && holds(arg, var))
    };
    let mut unbound = variables_of(test.term())
        .filter(|&var| matters(var) && !is_built(var) && view.is_unbound_at(test, var));
    let (name, binder) = unbound.find_map(|var| {
        let next = view
            .following(test)
            .find(|later| holds(later.term(), var))?;
        // Within another negation or a collector, the name serves again for a local variable.
        let is_local = |outer: Goal| {
            matches!(
                outer.kind(),
                GoalKind::Not(_) | GoalKind::Forall(..) | GoalKind::Solutions { .. }
            ) && outer.sites().any(|site| site == next)
                && !outer.sites().any(|site| site.position() == test.position())
        };
        let is_generator = next.target()?.predicate().is_some()
            && next.term().args().any(|arg| variable(arg) == Some(var));
        (is_generator && view.name(var) != "_" && !view.clause.lowered().goals().any(is_local))
            .then(|| (view.name(var), next))
    })?;
    let message = format!("this {what} runs before `{name}` is bound");
    Some(
        Finding::warning(view.place(test.term()), "unbound-test", message)
            .label(format!("`{name}` stands for any term here"))
            .related([(
                view.place(binder.term()),
                format!("`{name}` gets its value here"),
            )])
            .help(format!(
                "move the {what} after that goal, or write `_` if any term is meant"
            )),
    )
}

/// A test of constants alone, of which one is a variable of the clause but for its first letter.
fn misspelt_variable(view: ClauseView<'_>, test: Term<'_>) -> Option<Finding> {
    if !test.is_ground() {
        return None;
    }
    let names = view.clause.tree.var_names();
    let (constant, meant) = test.args().find_map(|arg| {
        let written =
            atom(arg).filter(|&name| text_of(view.program, view.clause, arg) == &*name)?;
        Some((
            written,
            names
                .iter()
                .find(|name| name.eq_ignore_ascii_case(&written))?,
        ))
    })?;
    let message = format!(
        "{} tests the atom `{constant}`, so its outcome is fixed",
        indicator(test.functor()?)
    );
    Some(
        Finding::warning(view.place(test), "constant-test", message)
            .label("the same in every call")
            .help(format!("did you mean the variable `{meant}`?")),
    )
}

/// A branch that only tests, before one that gives the result, where one answer is declared.
fn without_arrow(view: ClauseView<'_>, modes: &DeclaredModes, arms: Goals<'_>) -> Option<Finding> {
    let (declaration, _) = single_answer(view.program, modes, view.id)?;
    let mut arms = arms.arms();
    let (first, second) = (arms.next()?, arms.next()?);
    let only_tests = first.condition.is_none()
        && (first.body.sites()).all(|site| is_test(site.term()) && !site.term().is("=", 2));
    let gives_result = |site: Goal| {
        let result = site
            .term()
            .arg_ids()
            .first()
            .map(|_| site.term().arg(0).kind());
        matches!(view.library_call(site), Some(("=" | "is", 2)))
            && matches!(result, Some(Kind::Var(var)) if !holds(first.term, var)
                && head(view.clause).args().any(|arg| variable(arg) == Some(var))
                && !site.passed().any(|earlier| holds(earlier.term(), var)))
    };
    (only_tests && second.body.sites().next().is_some_and(gives_result)).then(|| {
        let name = indicator(view.predicate().key());
        let message = format!(
            "{name} is declared to have one answer, but this test does not choose a branch"
        );
        Finding::warning(view.place(first.term), "determinism", message)
            .label("succeeds without a result, and the next branch runs too")
            .related([(declaration, format!("the declaration of {name}"))])
            .help("write `->` after the test, in place of `;`")
    })
}
