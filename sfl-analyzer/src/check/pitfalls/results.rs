//! What a built-in has just made, against what it is compared with or declared to be.

use super::{ClauseView, holds, variable};
use crate::analysis::{Kinds, Type};
use crate::check::clauses::{DeclaredModes, head, indicator, is_swi, written_type};
use crate::diagnostic::Finding;
use crate::program::form::Goal;
use crate::program::modes::{DeclaredMode, Promise};

/// The type that `maker` gives the variable, if that is unbound before.
fn made_type(view: ClauseView<'_>, maker: Goal<'_>, var: u32) -> Option<Type> {
    let record = maker
        .target()?
        .record(view.program, maker.term().functor()?)?;
    let at = maker
        .term()
        .args()
        .position(|arg| variable(arg) == Some(var))?;
    Some(record.types()[at].fresh.into()).filter(|_| is_swi(view.program))
}

/// `test` is `=`, `==` or the negation of one.
pub(super) fn compared(view: ClauseView<'_>, test: Goal<'_>) -> Option<Finding> {
    let sides = [test.term().arg(0), test.term().arg(1)];
    let (var, constant) = [sides, [sides[1], sides[0]]]
        .into_iter()
        .find_map(|[one, other]| {
            Some((variable(one)?, other)).filter(|_| other.arity() == 0 && !other.is_var())
        })?;
    let maker = test
        .passed()
        .filter(|earlier| holds(earlier.term(), var))
        .last()?;
    let (made, written) = (
        made_type(view, maker, var)?,
        written_type(view.program, view.clause, constant),
    );
    (view.starts_unbound(var) && !made.may_unify(written)).then(|| {
        let (name, source) = (
            view.name(var),
            indicator(maker.term().functor().unwrap_or_default()),
        );
        let message = format!(
            "`{name}` is `{}`, so the outcome of this comparison is fixed",
            made.description()
        );
        let help = match made.kinds().meets(Kinds::STRING) {
            true => "a string is no atom: write the text in double quotes",
            false => "write the constant with that type, or convert the value",
        };
        Finding::warning(view.place(test.term()), "constant-test", message)
            .label("the two sides are never the same")
            .related([(
                view.place(maker.term()),
                format!("{source} gives `{name}` its type"),
            )])
            .help(help)
    })
}

/// A goal that gives an output of the clause a type which no header allows.
pub(super) fn declared(
    view: ClauseView<'_>,
    modes: &DeclaredModes,
    maker: Goal<'_>,
) -> Option<Finding> {
    let modes = modes.get(&view.id)?;
    head(view.clause).args().enumerate().find_map(|(at, arg)| {
        let var = variable(arg)?;
        let made = made_type(view, maker, var)?;
        let excludes = |mode: &DeclaredMode| {
            let declared = &mode.args[at];
            declared.exit == Promise::Output
                && declared
                    .type_name
                    .as_deref()
                    .is_some_and(|name| !made.kinds().meets(given_back(name)))
        };
        let is_first = !maker.passed().any(|earlier| holds(earlier.term(), var));
        (is_first && modes.iter().all(excludes)).then(|| {
            let (name, wanted) = (
                view.name(var),
                modes[0].args[at].type_name.as_deref().unwrap_or_default(),
            );
            let message = format!(
                "`{name}` is declared `{wanted}`, but gets `{}`",
                made.description()
            );
            Finding::warning(view.place(maker.term()), "doc", message)
                .label(format!("gives `{name}` its type"))
                .related([(modes[0].place, "the header".to_owned())])
                .help("convert the result, or correct the header")
        })
    })
}

/// What an output may be, for a type in a PlDoc comment. Older code calls a list of codes a string.
fn given_back(type_name: &str) -> Kinds {
    Kinds::VAR
        | match type_name {
            "atom" => Kinds::ATOM | Kinds::NIL | Kinds::BLOB,
            "string" => Kinds::STRING | Kinds::LIST,
            _ => crate::check::clauses::admitted(type_name) | Kinds::NIL,
        }
}
