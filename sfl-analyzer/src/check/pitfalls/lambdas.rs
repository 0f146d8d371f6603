//! Lambdas of `library(yall)`, which run on a copy of their variables.
//!
//! They are read as they were written, since the lowering renames what a compiled one would not see.

use super::{ClauseView, holds, variable};
use crate::check::clauses::head;
use crate::diagnostic::Finding;
use crate::program::Origin;
use crate::syntax::{DOT, Span, Term};

/// `Free/Parameters>>Body`.
#[derive(Clone, Copy)]
struct Lambda<'a> {
    whole: Term<'a>,
    free: Option<Term<'a>>,
    parameters: Term<'a>,
}

impl<'a> Lambda<'a> {
    fn of(whole: Term<'a>) -> Option<Self> {
        let left = whole.is(">>", 2).then(|| whole.arg(0))?;
        let (free, parameters) = match left.is("/", 2) {
            true => (Some(left.arg(0)), left.arg(1)),
            false => (None, left),
        };
        (parameters.is("[|]", 2) || parameters.is("[]", 0)).then_some(Self {
            whole,
            free,
            parameters,
        })
    }

    /// Whether this occurrence of a variable is one that each call gets a copy of.
    fn copies(self, occurrence: Term<'_>) -> bool {
        encloses(self.whole.span(), occurrence.span())
            && !self
                .free
                .zip(variable(occurrence))
                .is_some_and(|(free, var)| holds(free, var))
    }
}

fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

/// `source` is the term that the clause was read as.
pub(super) fn check<'a>(view: ClauseView<'a>, source: Term<'a>) -> Vec<Finding> {
    let clause = view.clause;
    if !clause.tree.holds(">>".into())
        || view.program.files[clause.place.file].origin != Origin::Project
    {
        return Vec::new();
    }
    // Only a lambda that a library calls at once is run with what its variables hold here.
    let mut called = Vec::new();
    view.visit_calls(|call, _| {
        let is_at_once = !call.setting.is_handed_over && call.target.predicate().is_some();
        called.extend((call.term.is(">>", 2) && is_at_once).then(|| call.term.span()));
    });
    let all: Vec<Lambda> = source
        .subterms()
        .filter_map(Lambda::of)
        .take(super::MAX_SITES)
        .collect();
    let variables = source.subterms().filter(|term| term.is_var());
    let outside: Vec<Term> = variables
        .filter(|&it| !all.iter().any(|lambda| lambda.copies(it)))
        .collect();
    let is_outermost = |lambda: &Lambda| {
        all.iter()
            .filter(|other| encloses(other.whole.span(), lambda.whole.span()))
            .count()
            == 1
    };
    let checked = all
        .iter()
        .filter(|lambda| called.contains(&lambda.whole.span()) && is_outermost(lambda));
    checked
        .filter_map(|&lambda| {
            early_access(view, lambda).or_else(|| lost_binding(view, lambda, &outside))
        })
        .collect()
}

/// An access to a dict is evaluated before the goal that holds the lambda.
fn early_access(view: ClauseView<'_>, lambda: Lambda<'_>) -> Option<Finding> {
    let mut accesses = view.clause.lowered().sites().map(|site| site.term());
    let access = accesses.find(|goal| {
        goal.is(DOT, 3)
            && encloses(lambda.whole.span(), goal.span())
            && variable(goal.arg(0)).is_some_and(|var| holds(lambda.parameters, var))
    })?;
    let name = view.name(variable(access.arg(0))?);
    let message =
        format!("this access is evaluated before the lambda is called, while `{name}` is unbound");
    Some(
        Finding::warning(view.place(access), "instantiation", message)
            .label("raises an instantiation error")
            .help("use get_dict/3 within a lambda, or write a predicate"),
    )
}

/// `outside` has the occurrences of variables that no lambda copies.
fn lost_binding(view: ClauseView<'_>, lambda: Lambda<'_>, outside: &[Term<'_>]) -> Option<Finding> {
    let (span, neck) = (lambda.whole.span(), head(view.clause).span());
    let mut inside = lambda
        .whole
        .subterms()
        .filter(|&it| it.is_var() && lambda.copies(it));
    inside.find_map(|occurrence| {
        let var = variable(occurrence)?;
        let uses: Vec<Term> = outside
            .iter()
            .copied()
            .filter(|&it| variable(it) == Some(var))
            .collect();
        let (name, &first) = (view.name(var), uses.first()?);
        let is_early = |it: &Term| it.span().start < span.start && !encloses(neck, it.span());
        // With further uses in the body, the name serves again for another variable.
        let is_reused = uses.len() > 1 && !encloses(neck, first.span());
        if uses.iter().any(is_early)
            || is_reused
            || name.starts_with('_')
            || !view.starts_unbound(var)
        {
            return None;
        }
        if !holds(lambda.parameters, var) {
            let message =
                format!("this lambda binds a copy of `{name}`, and the clause's stays unbound");
            return Some(
                Finding::warning(view.place(occurrence), "lambda", message)
                    .label("copied at each call")
                    .related([(
                        view.place(first),
                        format!("`{name}` is expected to have a value here"),
                    )])
                    .help(format!(
                        "to share it, write `{{{name}}}/` before the parameters"
                    )),
            );
        }
        (uses.len() == 1).then(|| {
            let message =
                format!("`{name}` is a parameter of a lambda, and has no value outside it");
            Finding::warning(view.place(first), "lambda", message)
                .label("unbound here")
                .related([(
                    view.place(occurrence),
                    "each call binds a copy of this".into(),
                )])
                .help("take the value from the goal's result, or use member/2")
        })
    })
}
