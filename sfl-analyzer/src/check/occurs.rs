//! Unifications that may build a cyclic term.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use sfl_unify::Pos;

use super::call_graph::CallGraph;
use crate::analysis::{ContextId, EventId, Evidence, Modes, Root};
use crate::diagnostic::Finding;
use crate::program::{EntryKind, Place, PredId};
use crate::syntax::{Term, quote_atom};

/// The most calls through which a cause is followed.
const MAX_CALLS: usize = 64;

/// Adds the warnings. Gives how many of the user's unifications are safe, and their total.
pub(super) fn check<'a>(
    call_graph: &CallGraph<'a>,
    diagnostics: &mut Vec<Finding>,
) -> (usize, usize) {
    let mut unifications = FxHashSet::default();
    let (mut cycles, mut called_cycles) = (Vec::new(), Vec::new());
    for (at, evidence) in call_graph.evidence() {
        match evidence {
            Evidence::Unifies if call_graph.is_own(at) => {
                _ = unifications.insert(call_graph.place(at))
            }
            Evidence::MayCycle => cycles.push(at),
            Evidence::MayCycleAsTerm => called_cycles.push(at),
            _ => {}
        }
    }
    let (mut found, mut causes) = (BTreeMap::new(), Causes::new(call_graph));
    let mut report = |at: EventId, goal: Term<'a>| {
        let place = call_graph.clause(at).place_of(goal.id());
        let cause = causes.of(at, goal);
        let known = found.entry(place).or_insert((cause, at, goal));
        if cause < known.0 {
            *known = (cause, at, goal);
        }
    };
    // A cycle in a library is shown at the user's goal that leads to it.
    for at in with_callers(call_graph, cycles, |at| !call_graph.is_own(at)) {
        report(at, call_graph.goal(at));
    }
    // An equation that was called as a term may be any that a clause on the way there holds.
    let mut searched = FxHashSet::default();
    for at in with_callers(call_graph, called_cycles, |_| true) {
        let clause = call_graph.clause(at);
        let is_new = searched.insert(clause.place);
        let goals = clause.goals().filter(|_| is_new);
        for part in goals
            .flat_map(Term::subterms)
            .filter(|part| part.is("=", 2))
        {
            if !unifications.contains(&clause.place_of(part.id())) {
                report(at, part);
            }
        }
    }
    let safe = unifications
        .iter()
        .filter(|place| !found.contains_key(place))
        .count();
    diagnostics.extend(
        found
            .into_values()
            .map(|(cause, at, goal)| explain(call_graph, cause, at, goal)),
    );
    (safe, unifications.len())
}

/// Closes `goals` under the callers of those for which `goes_on` holds, and keeps the user's own.
fn with_callers(
    call_graph: &CallGraph,
    mut goals: Vec<EventId>,
    goes_on: impl Fn(EventId) -> bool,
) -> Vec<EventId> {
    let (mut left, mut next) = (FxHashSet::default(), 0);
    while let Some(&at) = goals.get(next) {
        next += 1;
        if goes_on(at) && left.insert(at.context) {
            goals.extend(call_graph.callers(at.context));
        }
    }
    goals.retain(|&at| call_graph.is_own(at));
    goals
}

/// Why a cycle cannot be ruled out, the most telling first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// The clause makes the terms share.
    Here,
    /// This call passes terms that may share.
    Call(Place),
    /// A goal that is not known may call the predicate with anything.
    UnknownGoal,
    /// Nothing says how this predicate is called.
    Entry(ContextId),
}

struct Causes<'g, 'a> {
    call_graph: &'g CallGraph<'a>,
    /// For each predicate of the project, another that calls it.
    callers: FxHashMap<PredId, PredId>,
    entries: FxHashMap<PredId, ContextId>,
    known: FxHashMap<ContextId, Cause>,
}

impl<'g, 'a> Causes<'g, 'a> {
    fn new(call_graph: &'g CallGraph<'a>) -> Self {
        let (mut callers, mut entries) = (FxHashMap::default(), FxHashMap::default());
        for (id, context) in call_graph.contexts.iter_enumerated() {
            if context.root == Some(Root::Entry(EntryKind::Default)) {
                entries.insert(context.predicate, id);
            }
            let calls = call_graph
                .callers(id)
                .iter()
                .filter(|&&call| call_graph.is_own(call));
            let mut others = calls.map(|call| call_graph.context(call.context).predicate);
            if let Some(caller) = others
                .find(|&it| it != context.predicate && !call_graph.program.predicate(it).hidden)
            {
                callers.entry(context.predicate).or_insert(caller);
            }
        }
        Self {
            call_graph,
            callers,
            entries,
            known: FxHashMap::default(),
        }
    }

    fn of(&mut self, at: EventId, goal: Term<'_>) -> Cause {
        let holds = |outer: Term<'_>, inner: Term<'_>| {
            inner.is_var() && outer.subterms().skip(1).any(|it| it.kind() == inner.kind())
        };
        if goal.is("=", 2) && (holds(goal.arg(0), goal.arg(1)) || holds(goal.arg(1), goal.arg(0))) {
            return Cause::Here;
        }
        let cause = self
            .known
            .get(&at.context)
            .copied()
            .unwrap_or_else(|| self.of_context(at.context));
        self.known.insert(at.context, cause);
        cause
    }

    /// Goes up the nearest way in, as long as the arguments may share.
    fn of_context(&self, mut id: ContextId) -> Cause {
        let (graph, mut cause) = (self.call_graph, Cause::Here);
        for _ in 0..MAX_CALLS {
            let context = graph.context(id);
            let Modes {
                linear,
                sharing,
                cliques,
                ..
            } = &context.call;
            if linear.len() == graph.predicate(id).arity
                && sharing.iter().chain(cliques).all(|it| it.len() == 1)
            {
                break;
            }
            match (context.root, graph.callers(id).first()) {
                (Some(Root::Entry(EntryKind::Default)), _) => {
                    return Cause::Entry(self.outermost(id));
                }
                (Some(Root::Escaped), _) => return Cause::UnknownGoal,
                (None, Some(&call)) => {
                    cause = if graph.is_own(call) {
                        Cause::Call(graph.place(call))
                    } else {
                        cause
                    };
                    id = call.context;
                }
                _ => break,
            }
        }
        cause
    }

    /// In a plain file every predicate is an entry, and the real one is that which nothing calls.
    fn outermost(&self, entry: ContextId) -> ContextId {
        let caller = |id: &PredId| {
            let is_exported = self.call_graph.program.predicate(*id).is_exported;
            self.callers.get(id).copied().filter(|_| !is_exported)
        };
        let way = std::iter::successors(Some(self.call_graph.context(entry).predicate), caller);
        let entries = way.take(MAX_CALLS).filter_map(|id| self.entries.get(&id));
        entries.last().copied().unwrap_or(entry)
    }
}

/// A goal for `--entry`, whose outputs are the last arguments that the others make ground.
fn likely_entry(call_graph: &CallGraph, entry: ContextId) -> String {
    let (predicate, groundness) = (
        call_graph.predicate(entry),
        &call_graph.context(entry).groundness,
    );
    let grounds_the_rest = |&inputs: &usize| {
        let known = groundness
            .as_ref()
            .and_then(|it| it.and(&Pos::all(0..inputs)).ok());
        known.is_some_and(|known| (inputs..predicate.arity).all(|at| known.is_ground(at)))
    };
    let inputs = (1..predicate.arity)
        .find(grounds_the_rest)
        .unwrap_or(predicate.arity);
    let marks =
        Vec::from_iter((0..predicate.arity).map(|at| if at < inputs { "++" } else { "--" }));
    match quote_atom(&predicate.name) {
        name if marks.is_empty() => name.into(),
        name => format!("{name}({})", marks.join(", ")),
    }
}

fn explain(call_graph: &CallGraph, cause: Cause, at: EventId, goal: Term) -> Finding {
    let (subject, help) = if call_graph.event(at).position == 0 {
        (
            "this head".into(),
            "give the repeated variable a second name, and call unify_with_occurs_check/2 on the two",
        )
    } else if goal.is("=", 2) {
        (
            "this unification".into(),
            "use unify_with_occurs_check/2 if it should fail instead",
        )
    } else {
        (
            format!("this call of {}", call_graph.callee_name(at)),
            "pass a new variable for the result, and call unify_with_occurs_check/2 on it",
        )
    };
    let finding = Finding::warning(
        call_graph.clause(at).place_of(goal.id()),
        "occurs-check",
        format!("{subject} may build a cyclic term"),
    )
    .label("a variable may be bound to a term that holds it");
    match cause {
        Cause::Here => finding.related(call_graph.way_in(at.context)).help(help),
        Cause::Call(call) => finding
            .related([(call, "this call passes terms that may share a variable".to_owned())])
            .help(help)
            .cause(format!("{call:?}")),
        Cause::UnknownGoal => finding
            .help("a goal that is built at run time may call this with terms that share: write that goal out")
            .cause("unknown goal"),
        Cause::Entry(entry) => {
            let goal = likely_entry(call_graph, entry);
            let help = format!("with no entry, arguments may be any terms, even ones that share: say how the program is called, as in `--entry '{goal}'`");
            finding.help(help).cause(goal)
        }
    }
}
