//! A variable that `bagof/3` or `setof/3` leaves free by mistake, and a `^` that means nothing.

use super::{ClauseView, count, holds};
use crate::builtins::Dialect;
use crate::check::clauses::head;
use crate::diagnostic::Finding;
use crate::program::form::{Construct, Goal, GoalKind, Grouping};
use crate::program::terms::unqualified;

pub(super) fn check<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    let GoalKind::Solutions {
        goal: inner,
        collect,
    } = goal.kind()
    else {
        return None;
    };
    match collect.kind() {
        GoalKind::Collect { is_grouped: true } => stray_witness(view, goal, inner),
        _ => stray_quantifier(view, inner),
    }
}

/// Other systems define `^/2` as a predicate.
fn stray_quantifier(view: ClauseView<'_>, inner: Goal<'_>) -> Option<Finding> {
    let term = unqualified(inner.term()).1;
    let is_meaningless = Construct::of(term) == Some(Construct::Exists)
        && inner.target().is_none()
        && view
            .program
            .dialect
            .is_none_or(|dialect| dialect == Dialect::Swi);
    is_meaningless.then(|| {
        Finding::warning(
            view.place(term),
            "free-variable",
            "findall/3 does not know `^`",
        )
        .label("raises an existence error in SWI-Prolog")
        .help("leave out the `^` and what comes before it: findall/3 has no free variables")
    })
}

/// A witness that nothing else uses can only split the answer.
fn stray_witness<'a>(view: ClauseView<'a>, whole: Goal<'a>, inner: Goal<'a>) -> Option<Finding> {
    let (grouping, clause) = (Grouping::of(whole.term()), view.clause);
    grouping.local.as_ref()?;
    // Under another collector or a loop, the groups are what is wanted.
    let enumerates = |outer: Goal| {
        matches!(
            outer.kind(),
            GoalKind::Solutions { .. } | GoalKind::Forall(..)
        ) && outer != whole
            && outer
                .sites()
                .any(|site| site.position() == whole.position())
    };
    if clause.lowered().goals().any(enumerates)
        || view.following(whole).any(|it| it.term().is("fail", 0))
    {
        return None;
    }
    let generators = match inner.kind() {
        GoalKind::All(goals) => goals.collect(),
        _ => vec![inner],
    };
    let is_stray = |&var: &u32| {
        let uses = clause.goals().map(|goal| count(goal, var)).sum::<usize>();
        uses == count(whole.term().arg(1), var)
            && !holds(head(clause), var)
            && (generators.iter().find(|goal| holds(goal.term(), var)))
                .is_some_and(|&goal| varies(view, goal))
    };
    let name = view.name(grouping.witnesses.iter().copied().find(is_stray)?);
    let collector = whole.term().functor()?.0;
    let (what, help) = match name.as_str() {
        "_" => (
            "a `_`".into(),
            "name the variable, and write it with `^` before the goal".into(),
        ),
        _ => (
            format!("`{name}`"),
            format!("write `{name}^` before the goal"),
        ),
    };
    let message = format!("{collector}/3 gives a separate answer for each value of {what}");
    Some(
        Finding::warning(view.place(whole.term()), "free-variable", message)
            .label(format!("{what} is free here, and used nowhere else"))
            .help(help + ", or use findall/3"),
    )
}

/// Whether the goal looks through a table, and so gives its variables several values.
fn varies(view: ClauseView<'_>, goal: Goal<'_>) -> bool {
    match (
        view.library_call(goal),
        goal.target().and_then(|target| target.predicate()),
    ) {
        (Some((name, _)), _) => matches!(name, "member" | "nth0" | "nth1" | "between" | "select"),
        (None, Some(id)) => {
            let callee = view.program.predicate(id);
            let is_table = callee.clauses.iter().all(|clause| clause.body.is_none());
            is_table && (callee.dynamic || callee.clauses.len() > 1)
        }
        _ => false,
    }
}
