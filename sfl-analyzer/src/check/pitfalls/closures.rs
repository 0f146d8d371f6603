//! An argument that a clause calls, against its predicate's `meta_predicate` declaration.

use super::{ClauseView, count, variable};
use crate::check::clauses::{head, indicator};
use crate::diagnostic::Finding;
use crate::program::MetaArg;
use crate::program::form::WrittenCall;

pub(super) fn check(view: ClauseView<'_>) -> Vec<Finding> {
    let predicate = view.predicate();
    let mut found = Vec::new();
    if predicate.meta.is_none() && !predicate.is_exported
        || predicate.transparent
        || predicate.meta_is_optional
    {
        return found;
    }
    view.visit_calls(|call, _| {
        if !call.setting.is_doubtful && call.setting.module == predicate.module {
            found.extend(check_call(view, &call));
        }
    });
    found
}

fn check_call(view: ClauseView<'_>, call: &WrittenCall<'_>) -> Option<Finding> {
    let (predicate, var) = (view.predicate(), variable(call.term)?);
    let at = head(view.clause)
        .args()
        .position(|arg| variable(arg) == Some(var))?;
    let (name, added, owner) = (
        view.name(var),
        *call.added.start(),
        indicator(predicate.key()),
    );
    let finding = |message: String| {
        Finding::warning(view.place(call.term), "meta-predicate", message).cause(&owner)
    };
    match predicate.meta.as_ref().map(|specs| specs[at]) {
        Some(MetaArg::Closure(declared)) if usize::from(declared) != added && declared > 0 && added > 0 => Some(
            finding(format!("`{name}` is called with {added} more arguments, but {owner} declares {declared}"))
                .label(format!("gets {added}"))
                .help(format!("pass {declared}, or write `{added}` in the declaration")),
        ),
        // A clause that also looks into the goal is an interpreter's, and wants no module on it. Where
        // the project calls the predicate, a goal that is not found is `undefined`.
        None if view.outputs.is_empty() && view.clause.goals().map(|goal| count(goal, var)).sum::<usize>() == 1 && !is_interpreted(view, at) => {
            let specs = (0..predicate.arity).map(|other| if other == at { added.to_string() } else { "?".into() });
            let declaration = format!("{}({})", predicate.name, Vec::from_iter(specs).join(", "));
            Some(
                finding(format!("{owner} calls its argument `{name}`, but is no declared meta-predicate"))
                    .label("looked up in this module, and not in the caller's")
                    .help(format!("add `:- meta_predicate {declaration}.`")),
            )
        }
        _ => None,
    }
}

/// Whether some clause takes the argument apart in its head.
fn is_interpreted(view: ClauseView<'_>, at: usize) -> bool {
    view.predicate()
        .clauses
        .iter()
        .any(|clause| !head(clause).arg(at).is_var())
}
