//! Constraints over finite domains that are lost, bypassed or too weak to label.

use super::{ClauseView, holds, variable};
use crate::builtins::{self, Test};
use crate::diagnostic::Finding;
use crate::program::Origin;
use crate::program::form::{Goal, GoalKind};
use crate::program::terms::variables_of;
use crate::syntax::Term;

/// What a call of the solver does.
#[derive(Clone, Copy, PartialEq, Eq)]
enum SolverCall {
    /// It may give its variables a finite domain.
    Bounding,
    /// It only tells variables apart.
    Distinct,
    Labelling,
}

fn solver_call(view: ClauseView<'_>, goal: Goal<'_>) -> Option<SolverCall> {
    let callee = view.program.predicate(goal.target()?.predicate()?);
    let library = view.program.module(callee.module).name;
    if callee.origin == Origin::Project || library != "clpfd" && library != "clpz" {
        return None;
    }
    match callee.name.as_str() {
        "label" | "labeling" | "indomain" => Some(SolverCall::Labelling),
        "all_different" | "all_distinct" => Some(SolverCall::Distinct),
        name if name.starts_with("fd_") || name == "transpose" => None,
        _ => Some(SolverCall::Bounding),
    }
}

fn is_constraint(view: ClauseView<'_>, goal: Goal<'_>) -> bool {
    solver_call(view, goal).is_some_and(|call| call != SolverCall::Labelling)
}

pub(super) fn check<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    match goal.kind() {
        GoalKind::Forall(_, test) => undone(view, goal, test),
        _ if solver_call(view, goal)? == SolverCall::Labelling => {
            let labelled = goal.term().arg(goal.term().arity().checked_sub(1)?);
            unbounded(view, goal, labelled).or_else(|| bypassed(view, goal, labelled))
        }
        _ => None,
    }
}

/// Before any labelling, a constraint under `forall/2` is no test of values.
fn undone<'a>(view: ClauseView<'a>, forall: Goal<'a>, test: Goal<'a>) -> Option<Finding> {
    let is_labelling = |goal| solver_call(view, goal) == Some(SolverCall::Labelling);
    let constraint = test
        .sites()
        .last()
        .filter(|&last| is_constraint(view, last))?;
    let shares = |other: Goal| variables_of(forall.term()).any(|var| holds(other.term(), var));
    let is_constrained = forall
        .passed()
        .any(|earlier| is_constraint(view, earlier) && shares(earlier))
        || view
            .following(forall)
            .any(|later| is_labelling(later) && shares(later));
    (is_constrained && !forall.passed().any(is_labelling)).then(|| {
        Finding::warning(
            view.place(constraint.term()),
            "constraint",
            "forall/2 undoes this constraint at once",
        )
        .label("posted, and taken back")
        .help("post it with maplist/2 or foreach/2, which keep their bindings")
    })
}

fn unbounded<'a>(view: ClauseView<'a>, labelling: Goal<'a>, labelled: Term<'a>) -> Option<Finding> {
    let var = variable(labelled)?;
    let mut touching = labelling
        .passed()
        .filter(|earlier| holds(earlier.term(), var));
    let maker =
        touching.find(|&earlier| solver_call(view, earlier) != Some(SolverCall::Distinct))?;
    let is_new = match view.library_call(maker)? {
        ("length", 2) => variable(maker.term().arg(0)) == Some(var),
        ("=", 2) => variables_of(maker.term()).any(|part| {
            part != var
                && view.starts_unbound(part)
                && labelling
                    .passed()
                    .all(|it| it == maker || !holds(it.term(), part))
        }),
        _ => false,
    };
    (is_new && view.is_unbound_at(maker, var)).then(|| {
        let name = view.name(var);
        let message = format!("`{name}` is labelled, but nothing has given it a finite domain");
        Finding::warning(view.place(labelling.term()), "constraint", message)
            .label("raises an instantiation error")
            .related([(
                view.place(maker.term()),
                "its variables are made here".into(),
            )])
            .help(format!("state the values first: `{name} ins Low..High`"))
    })
}

/// Arithmetic on a variable that only constraints have touched, and that is labelled later.
fn bypassed<'a>(view: ClauseView<'a>, labelling: Goal<'a>, labelled: Term<'a>) -> Option<Finding> {
    labelling.passed().find_map(|goal| {
        let (name, arity) = view.library_call(goal)?;
        let test = builtins::record(view.program.dialect, name, arity)?.test;
        let (evaluated, advice) = match test {
            Some(Test::Values(_)) => (goal.term(), "a comparison such as `#<` or `#\\=`"),
            _ if (name, arity) == ("is", 2) => (goal.term().arg(1), "`#=`"),
            _ => return None,
        };
        let is_open = |&var: &u32| {
            let mut touching = goal
                .passed()
                .filter(|earlier| holds(earlier.term(), var))
                .peekable();
            holds(labelled, var)
                && touching.peek().is_some()
                && touching.all(|it| is_constraint(view, it))
        };
        let open = view.name(variables_of(evaluated).find(is_open)?);
        let message = format!("{name}/2 needs the value of `{open}`, which is not labelled yet");
        Some(
            Finding::warning(view.place(goal.term()), "constraint", message)
                .label("raises an instantiation error while the domain has several values")
                .related([(view.place(labelling.term()), "it is labelled here".into())])
                .help(format!("post a constraint in its place: {advice}")),
        )
    })
}
