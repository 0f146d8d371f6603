//! Built-ins that are reached with an unbound variable where they need a value.
//!
//! The variable is followed back through the calls to the clause that made it. The finding is an
//! error if nothing that starts there can succeed, and a warning if another clause may be taken.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::trail::{At, Trail};
use crate::diagnostic::{Diagnostic, Severity};
use crate::fixpoint::{Evidence, Happening, Unbound};
use crate::program::Place;

/// The most calls through which one variable is followed.
const MAX_CALLS: usize = 32;

/// The goals that an unbound variable passes, from the one that raises outwards.
#[derive(Clone)]
struct Way {
    steps: Vec<(At, Unbound)>,
    /// None of the calls can succeed.
    is_sure: bool,
}

pub(super) fn check(trail: &Trail) -> Vec<Diagnostic> {
    let mut queue = VecDeque::new();
    // The solver goes on with the next branch after an error, and a run does not.
    let mut raised = FxHashSet::default();
    for (at, evidence) in trail.evidence() {
        if let Evidence::Raises(unbound) = *evidence
            && raised.insert((
                at.context,
                trail.event(at).clause,
                unbound.variable,
                trail.event(at).setting.caught,
            ))
        {
            queue.push_back(Way {
                steps: vec![(at, unbound)],
                is_sure: !unbound.is_doubtful,
            });
        }
    }
    let mut seen = FxHashSet::default();
    let mut found: BTreeMap<Place, Diagnostic> = BTreeMap::new();
    while let Some(way) = queue.pop_front() {
        let (at, unbound) = way.steps[way.steps.len() - 1];
        let shown = way.steps.iter().position(|&(at, _)| trail.is_own(at));
        let shown_at = shown.map(|step| way.steps[step].0);
        // A library that has other ways to go on is no business of the user's.
        let is_moot = trail.event(at).setting.caught
            || !way.is_sure
                && way.steps.len() > 1
                && shown.is_none_or(|step| step + 1 == way.steps.len());
        if is_moot
            || way.steps.len() > MAX_CALLS
            || !seen.insert((at, unbound.hole, shown_at, way.is_sure))
        {
            continue;
        }
        let context = trail.context(at.context);
        let mut starts_here = unbound.hole.is_none() || context.root.is_some();
        for &call in unbound.hole.iter().flat_map(|_| trail.callers(at.context)) {
            let Some(handed) = handed(trail, call, unbound) else {
                starts_here = true;
                continue;
            };
            let mut longer = way.clone();
            longer.steps.push((call, handed));
            longer.is_sure &= context.success.is_none() && !handed.is_doubtful;
            queue.push_back(longer);
        }
        if let Some(shown) = shown.filter(|_| starts_here) {
            let is_local = unbound.hole.is_none() && !trail.ever_passes(at);
            let is_error = way.is_sure && (is_local || context.success.is_none());
            let severity = if is_error {
                Severity::Error
            } else {
                Severity::Warning
            };
            let place = trail.place(way.steps[shown].0);
            if found
                .get(&place)
                .is_none_or(|known| severity < known.severity)
            {
                found.insert(place, explain(trail, &way.steps[shown..], severity));
            }
        }
    }
    found.into_values().collect()
}

/// What the caller knows of the variable that its callee finds unbound.
fn handed(trail: &Trail, call: At, unbound: Unbound) -> Option<Unbound> {
    let next = trail
        .context(call.context)
        .events
        .get(call.index as usize + 1)?;
    match &next.what {
        Happening::Evidence(Evidence::Hands(handed)) => *handed.get(unbound.hole? as usize)?,
        _ => None,
    }
}

fn explain(trail: &Trail, steps: &[(At, Unbound)], severity: Severity) -> Diagnostic {
    let ((at, unbound), (origin, first)) = (steps[0], steps[steps.len() - 1]);
    let callee = trail.callee_name(at);
    let is_error = severity == Severity::Error;
    let verb = if is_error { "raises" } else { "may raise" };
    let mut related: Vec<_> = (steps[1..].iter().filter(|&&(call, _)| trail.is_own(call)))
        .map(|&(call, handed)| {
            let (caller, callee) = (trail.name(call.context), trail.callee_name(call));
            let message = format!(
                "{} when {caller} calls {callee}",
                state(trail, call, handed)
            );
            (trail.place(call), message)
        })
        .collect();
    related.extend(trail.way_in(origin.context));
    Diagnostic {
        place: trail.place(at),
        severity,
        code: "instantiation",
        message: format!(
            "{callee} {verb} an instantiation error: {}",
            state(trail, at, unbound)
        ),
        label: format!("{} here", state(trail, at, unbound)),
        related,
        help: Some(help(trail, origin, first)),
    }
}

fn variable_name(trail: &Trail, at: At, unbound: Unbound) -> Option<String> {
    let name = trail.clause(at).tree.var_names()[unbound.variable? as usize];
    (name != "_").then(|| format!("`{name}`"))
}

fn state(trail: &Trail, at: At, unbound: Unbound) -> String {
    match variable_name(trail, at, unbound) {
        Some(name) if unbound.is_doubtful && !unbound.is_within => format!("{name} may be unbound"),
        Some(name) if unbound.is_within => format!("{name} holds an unbound variable"),
        Some(name) => format!("{name} is unbound"),
        None => "an argument is unbound".into(),
    }
}

/// Advice for the goal at which the variable's way starts.
fn help(trail: &Trail, origin: At, unbound: Unbound) -> String {
    let (clause, goal) = (trail.clause(origin), trail.goal(origin));
    let (Some(name), Some(var)) = (variable_name(trail, origin, unbound), unbound.variable) else {
        return "pass a value in place of the unbound variable".into();
    };
    let parts = std::iter::once(clause.head)
        .chain(clause.body)
        .flat_map(|id| clause.tree.term(id).subterms());
    let uses: Vec<_> = parts
        .filter(|part| part.kind() == crate::syntax::Kind::Var(var))
        .collect();
    let callee = trail.callee_name(origin);
    if unbound.is_doubtful {
        format!("one clause or branch before this goal leaves {name} unbound")
    } else if uses.len() == 1 {
        format!("{name} occurs only once in its clause: is it misspelt?")
    } else if unbound.hole.is_none() && uses.iter().any(|part| part.span().start >= goal.span().end)
    {
        format!("if a later goal binds {name}, move it before the call of {callee}")
    } else {
        format!("bind {name} before the call of {callee}, or test it with nonvar/1")
    }
}
