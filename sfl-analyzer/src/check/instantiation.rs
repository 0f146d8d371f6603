//! Built-ins that are reached with an unbound variable where they need a value.
//!
//! The variable is followed back through the calls to the clause that made it. The finding is an
//! error if nothing that starts there can succeed, and a warning if another clause may be taken.

use std::collections::{BTreeMap, VecDeque};

use rustc_hash::FxHashSet;

use super::call_graph::CallGraph;
use super::clauses::{PathToGoal, conjuncts, head, is_stub, may_commit, reassignment};
use crate::analysis::{EventId, EventKind, Evidence, Unbound};
use crate::builtins;
use crate::diagnostic::{Finding, Level};
use crate::program::terms::shape;
use crate::program::{Clause, Origin, Place, Procedure};
use crate::syntax::{Kind, Term};

/// The most calls through which one variable is followed.
const MAX_CALLS: usize = 32;

/// A possible fault whose variable passes more goals than this is only a note.
const MAX_PLAIN_STEPS: usize = 4;

/// The goals that an unbound variable passes, from the one that raises outwards.
#[derive(Clone)]
struct UnboundPath {
    steps: Vec<(EventId, Unbound)>,
    /// None of the calls can succeed.
    is_sure: bool,
}

pub(super) fn check(call_graph: &CallGraph) -> Vec<Finding> {
    let mut queue = VecDeque::new();
    // The solver goes on with the next branch after an error, and a run does not.
    let mut raised = FxHashSet::default();
    for (at, evidence) in call_graph.evidence() {
        if let Evidence::Raises { unbound } = *evidence
            && !is_redefined(call_graph, at)
            && raised.insert((
                at.context,
                call_graph.event(at).clause,
                unbound.variable,
                call_graph.event(at).setting.caught,
            ))
        {
            queue.push_back(UnboundPath {
                steps: vec![(at, unbound)],
                is_sure: !unbound.is_doubtful,
            });
        }
    }
    let mut seen = FxHashSet::default();
    let mut found: BTreeMap<Place, Finding> = BTreeMap::new();
    while let Some(way) = queue.pop_front() {
        let (at, unbound) = way.steps[way.steps.len() - 1];
        let shown = way.steps.iter().position(|&(at, _)| call_graph.is_own(at));
        let shown_at = shown.map(|step| way.steps[step].0);
        // A fault that stays within a library, on only some of its paths, is not the user's.
        let is_moot = call_graph.event(at).setting.caught
            || !way.is_sure
                && way.steps.len() > 1
                && shown.is_none_or(|step| step + 1 == way.steps.len());
        if is_moot
            || way.steps.len() > MAX_CALLS
            || !seen.insert((at, unbound.pattern_var, shown_at, way.is_sure))
        {
            continue;
        }
        let context = call_graph.context(at.context);
        let path = PathToGoal::new(call_graph.clause(at), call_graph.goal(at));
        let mut starts_here = unbound.pattern_var.is_none() || context.root.is_some();
        for &call in unbound
            .pattern_var
            .iter()
            .flat_map(|_| call_graph.callers(at.context))
        {
            if call_graph.event(call).setting.supposed {
                continue;
            }
            let Some(actual) = actual(call_graph, call, unbound) else {
                starts_here = true;
                continue;
            };
            if path.is_ruled_out_by(call_graph.clause(at), call_graph.goal(call)) {
                continue;
            }
            let mut longer = way.clone();
            longer.steps.push((call, actual));
            longer.is_sure &= context.success.is_none() && !actual.is_doubtful;
            queue.push_back(longer);
        }
        if let Some(shown) = shown.filter(|_| starts_here)
            && let Some(severity) = level(call_graph, &way, &path)
        {
            let place = call_graph.place(way.steps[shown].0);
            if found
                .get(&place)
                .is_none_or(|known| severity < known.severity)
            {
                found.insert(place, explain(call_graph, &way.steps[shown..], severity));
            }
        }
    }
    found.into_values().collect()
}

/// Whether the program has a predicate of its own in place of the built-in, as some systems allow.
fn is_redefined(call_graph: &CallGraph, at: EventId) -> bool {
    let (program, key) = (call_graph.program, call_graph.goal(at).functor());
    let own = key.and_then(|key| program.resolve(call_graph.clause(at).module, key.0, key.1));
    own.map(|id| program.predicate(id))
        .is_some_and(|it| it.redefines_builtin && it.origin == Origin::Project)
}

/// How sure the fault is. `path` leads to the last step, where the variable comes from.
fn level(call_graph: &CallGraph, way: &UnboundPath, path: &PathToGoal) -> Option<Level> {
    let (origin, unbound) = *way.steps.last()?;
    let is_local = unbound.pattern_var.is_none();
    let (program, clause) = (call_graph.program, call_graph.clause(origin));
    let callee = |goal: Term| {
        let (name, arity) = goal.functor()?;
        Some(program.predicate(program.resolve(clause.module, name, arity)?))
    };
    let binder = unbound.variable.and_then(|var| path.binder_of(var));
    // A test may be written before what it tests.
    if call_graph.predicate(origin.context).hidden && binder.and_then(callee).is_some_and(is_stub) {
        return None;
    }
    let never_passes = is_local && !call_graph.ever_passes(origin);
    if way.is_sure && (never_passes || call_graph.context(origin.context).success.is_none()) {
        // Other calls pass the goal, so a lost fact may have let this one into a branch for another mode.
        let is_other_mode = is_local && !never_passes && is_reached_by_mode(call_graph, origin);
        return Some(if is_other_mode {
            Level::Note
        } else {
            Level::Error
        });
    }
    // A context that has passed a budget may take clauses that no run does.
    let callees = &way.steps[..way.steps.len() - 1];
    if (callees.iter()).any(|step| call_graph.context(step.0.context).widened) {
        return None;
    }
    // Code that asks what is bound has several modes, and we may have mixed two of them.
    let has_modes =
        |step: &(EventId, Unbound)| tests_instantiation(call_graph.predicate(step.0.context));
    let is_remote = way.steps.len() > MAX_PLAIN_STEPS
        || !callees.is_empty()
            && way
                .steps
                .iter()
                .any(|step| call_graph.is_own(step.0) && has_modes(step));
    if is_remote && unbound.is_doubtful {
        return Some(Level::Note);
    }
    // Which clause a call takes may rest on a type that we have lost.
    let is_chosen_by_type = |step: &(EventId, Unbound)| {
        call_graph.is_own(step.0) && follows_type_switch(call_graph, step.0)
    };
    if callees.iter().any(is_chosen_by_type) {
        return Some(Level::Note);
    }
    if unbound.is_doubtful {
        let is_excused = unbound
            .variable
            .is_some_and(|var| path.asks_about_binder_of(var));
        // What a built-in or a library leaves unbound depends on data that we do not follow.
        let is_source = |goal: Term| {
            goal.is(";", 2) || callee(goal).is_some_and(|it| it.origin == Origin::Project)
        };
        // Another result of the same goal, passed on with it, may say whether it is bound.
        let is_flagged = !callees.is_empty()
            && (binder.zip(unbound.variable)).is_some_and(|(binder, var)| {
                has_flag(
                    clause,
                    binder,
                    var,
                    call_graph.goal(origin),
                    callee(call_graph.goal(origin)),
                )
            });
        let is_plain = is_local
            && !is_flagged
            && binder.is_some_and(is_source)
            && way.steps.iter().all(|step| !step.1.is_within);
        return (!is_excused).then_some(if is_plain {
            Level::Warning
        } else {
            Level::Note
        });
    }
    // An anonymous variable says that the clauses meant for this call do not look at it.
    if is_local
        && !callees.is_empty()
        && variable_name(call_graph, origin, unbound).is_none()
        && head(call_graph.clause(way.steps[0].0)).args().any(is_tag)
    {
        return Some(Level::Note);
    }
    let is_sure = is_local
        && !way.steps[1..]
            .iter()
            .any(|step| asks_what_is_bound(call_graph.clause(step.0)) && is_remote)
        && way.steps.iter().all(|step| !step.1.is_doubtful)
        && variable_name(call_graph, origin, unbound).is_some_and(|name| !name.starts_with("`_"))
        && is_only_use(call_graph, way.steps[0].0);
    Some(if is_sure {
        Level::Error
    } else if is_remote {
        Level::Note
    } else {
        Level::Warning
    })
}

/// Whether `call` is passed a variable other than `var` that first occurs in `binder`, and every
/// clause of its `callee` has a constant for it.
fn has_flag(
    clause: &Clause,
    binder: Term<'_>,
    var: u32,
    call: Term<'_>,
    callee: Option<&Procedure>,
) -> bool {
    let selects =
        |at: usize| callee.is_some_and(|it| it.clauses.iter().all(|it| is_tag(head(it).arg(at))));
    let first_use = |kind| {
        clause
            .subterms()
            .filter(|it| it.kind() == kind)
            .map(|it| it.span().start)
            .min()
    };
    let results = binder
        .args()
        .filter(|it| it.is_var() && it.kind() != Kind::Var(var));
    let mut results = results.filter(|it| first_use(it.kind()) == Some(it.span().start));
    results.any(|result| {
        (call.args().enumerate()).any(|(at, arg)| arg.kind() == result.kind() && selects(at))
    })
}

/// The first goals of the clauses before that of `at` which commit after a goal.
fn earlier_guards<'a>(call_graph: &CallGraph<'a>, at: EventId) -> impl Iterator<Item = Term<'a>> {
    let earlier = &call_graph.predicate(at.context).clauses[..call_graph.event(at).clause as usize];
    let committing = earlier.iter().filter(|clause| may_commit(clause));
    committing.filter_map(|clause| conjuncts(clause).next().filter(|goal| !goal.is("!", 0)))
}

/// Whether an earlier clause takes the calls in which some argument has a certain type, and
/// this call may succeed.
fn follows_type_switch(call_graph: &CallGraph, at: EventId) -> bool {
    let is_type_test = |goal: Term<'_>| {
        let record =
            shape(goal).and_then(|(name, arity)| builtins::without_model(None, name, arity));
        goal.arity() == 1 && record.is_some_and(|it| it.test.is_some())
    };
    call_graph.context(at.context).success.is_some()
        && earlier_guards(call_graph, at).any(is_type_test)
}

/// Whether the nearest way to the clause of `at` leads through one that asks what is bound.
fn is_reached_by_mode(call_graph: &CallGraph, at: EventId) -> bool {
    let caller = |at: &EventId| call_graph.callers(at.context).first().copied();
    let mut calls = std::iter::successors(caller(&at), caller).take(MAX_PLAIN_STEPS);
    calls.any(|call| call_graph.is_own(call) && asks_what_is_bound(call_graph.clause(call)))
}

fn tests_instantiation(predicate: &Procedure) -> bool {
    predicate.clauses.iter().any(asks_what_is_bound)
}

fn asks_what_is_bound(clause: &Clause) -> bool {
    let mut parts = clause.goals().flat_map(Term::subterms);
    parts.any(|part| part.is("var", 1) || part.is("nonvar", 1))
}

/// A constant by which a head chooses its clause.
fn is_tag(arg: Term<'_>) -> bool {
    !arg.is_var() && arg.arity() == 0 && !arg.is("[]", 0)
}

/// Whether the goal raises in every call that the program makes of its clause, and neither a
/// constant nor a test sets that clause aside for another mode.
fn is_only_use(call_graph: &CallGraph, at: EventId) -> bool {
    let clause = call_graph.clause(at);
    call_graph.is_own(at)
        && !call_graph.ever_passes(at)
        && !head(clause).args().any(is_tag)
        && !PathToGoal::new(clause, call_graph.goal(at)).is_guarded()
}

/// What the caller knows of the variable that its callee finds unbound.
fn actual(call_graph: &CallGraph, call: EventId, unbound: Unbound) -> Option<Unbound> {
    match &call_graph.event(call).kind {
        EventKind::Calls { evidence, .. } => *evidence
            .as_ref()?
            .unbound
            .get(unbound.pattern_var? as usize)?,
        _ => None,
    }
}

fn explain(call_graph: &CallGraph, steps: &[(EventId, Unbound)], severity: Level) -> Finding {
    let ((at, unbound), (origin, first)) = (steps[0], steps[steps.len() - 1]);
    let callee = call_graph.callee_name(at);
    let is_error = severity == Level::Error;
    let unbound = Unbound {
        is_doubtful: steps.iter().any(|step| step.1.is_doubtful),
        ..unbound
    };
    let verb = if is_error { "raises" } else { "may raise" };
    let mut related: Vec<_> = (steps[1..]
        .iter()
        .filter(|&&(call, _)| call_graph.is_own(call)))
    .map(|&(call, actual)| {
        let (caller, callee) = (call_graph.name(call.context), call_graph.callee_name(call));
        let message = format!(
            "{} when {caller} calls {callee}",
            state(call_graph, call, actual)
        );
        (call_graph.place(call), message)
    })
    .collect();
    related.extend(call_graph.way_in(origin.context));
    Finding::new(
        severity,
        call_graph.place(at),
        "instantiation",
        format!(
            "{callee} {verb} an instantiation error: {}",
            state(call_graph, at, unbound)
        ),
    )
    .label(format!("{} here", state(call_graph, at, unbound)))
    .related(related)
    .help(
        reassignment(call_graph.clause(at), call_graph.goal(at))
            .unwrap_or_else(|| help(call_graph, origin, first)),
    )
}

fn variable_name(call_graph: &CallGraph, at: EventId, unbound: Unbound) -> Option<String> {
    let name = call_graph.clause(at).tree.var_names()[unbound.variable? as usize];
    (name != "_").then(|| format!("`{name}`"))
}

fn state(call_graph: &CallGraph, at: EventId, unbound: Unbound) -> String {
    match variable_name(call_graph, at, unbound) {
        Some(name) if unbound.is_doubtful && unbound.is_within => {
            format!("{name} may hold an unbound variable")
        }
        Some(name) if unbound.is_doubtful => format!("{name} may be unbound"),
        None if unbound.is_doubtful => "an argument may be unbound".into(),
        Some(name) if unbound.is_within => format!("{name} holds an unbound variable"),
        Some(name) => format!("{name} is unbound"),
        None => "an argument is unbound".into(),
    }
}

/// Advice for the goal that first passes the unbound variable on.
fn help(call_graph: &CallGraph, origin: EventId, unbound: Unbound) -> String {
    let (clause, goal) = (call_graph.clause(origin), call_graph.goal(origin));
    let (Some(name), Some(var)) = (variable_name(call_graph, origin, unbound), unbound.variable)
    else {
        return "pass a value in place of the unbound variable".into();
    };
    let parts = std::iter::once(clause.head)
        .chain(clause.body)
        .flat_map(|id| clause.tree.term(id).subterms());
    let uses: Vec<_> = parts.filter(|part| part.kind() == Kind::Var(var)).collect();
    let callee = call_graph.callee_name(origin);
    if unbound.is_doubtful {
        format!("one clause or branch before this goal leaves {name} unbound")
    } else if clause
        .tree
        .term(clause.body.unwrap_or(clause.head))
        .subterms()
        .any(|part| part.is(">>", 2) && part.span().range().contains(&(goal.span().start as usize)))
        && goal.is(".", 3)
    {
        "a dict's field is looked up before the lambda is called: use get_dict/3 in it".into()
    } else if uses.len() == 1 && clause.key().0 == "$entry" {
        format!("{name} is a variable of the entry: write `+` or `++` for an input")
    } else if uses.len() == 1 {
        format!("{name} occurs only once in its clause: is it misspelt?")
    } else if unbound.pattern_var.is_none()
        && uses.iter().any(|part| part.span().start >= goal.span().end)
    {
        format!("if a later goal binds {name}, move it before the call of {callee}")
    } else {
        format!("bind {name} before the call of {callee}, or test it with nonvar/1")
    }
}
