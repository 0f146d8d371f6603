//! The solver's contexts as a graph, in which the checks follow calls back to an entry.

use rustc_hash::FxHashMap;

use crate::analysis::{
    Callers, Context, ContextId, Contexts, Event, EventId, EventKind, Evidence, Positions,
};
use crate::program::{Clause, Origin, Place, PredId, Procedure, Program};
use crate::syntax::{Term, quote_atom};

/// The most calls that are shown on the way from an entry.
const MAX_SHOWN_CALLS: usize = 8;

#[derive(Debug)]
pub(super) struct CallGraph<'a> {
    pub program: &'a Program,
    pub contexts: &'a Contexts,
    callers: Callers,
    evidence: Vec<(EventId, &'a Evidence)>,
    passed: PassedGoals,
}

/// For each clause, the goals that may succeed in some context.
type PassedGoals = FxHashMap<(PredId, u32), Positions>;

/// The checks share one pass over the events, of which few are evidence.
fn gather_evidence(contexts: &Contexts) -> (Vec<(EventId, &Evidence)>, PassedGoals) {
    let (mut found, mut passed) = (Vec::new(), PassedGoals::default());
    for (context, own) in contexts.iter_enumerated() {
        for (event, index) in own.events.iter().zip(0..) {
            match &event.kind {
                EventKind::Evidence(Evidence::Passes(goals)) => {
                    (passed.entry((own.predicate, event.clause)).or_default()).add(*goals);
                }
                EventKind::Evidence(evidence) => found.push((EventId { context, index }, evidence)),
                _ => {}
            }
        }
    }
    (found, passed)
}

impl<'a> CallGraph<'a> {
    pub fn new(program: &'a Program, contexts: &'a Contexts) -> Self {
        let (callers, evidence) =
            rayon::join(|| Callers::new(contexts), || gather_evidence(contexts));
        let (evidence, passed) = evidence;
        Self {
            program,
            contexts,
            callers,
            evidence,
            passed,
        }
    }

    /// Every piece of evidence but [`Evidence::Passes`], with its place.
    pub fn evidence(&self) -> impl Iterator<Item = (EventId, &'a Evidence)> {
        self.evidence.iter().copied()
    }

    pub fn context(&self, id: ContextId) -> &'a Context {
        &self.contexts[id]
    }

    pub fn callers(&self, context: ContextId) -> &[EventId] {
        self.callers.of(context)
    }

    /// Whether only calls that are made for a supposed case lead to the context.
    pub fn is_supposed(&self, context: ContextId) -> bool {
        self.callers.is_supposed(context)
    }

    /// Whether the call is made without such a case.
    pub fn happens(&self, call: EventId) -> bool {
        !self.is_supposed(call.context) && !self.event(call).setting.supposed
    }

    pub fn event(&self, at: EventId) -> &'a Event {
        at.of(self.contexts)
    }

    /// All that happened at the goal of this event.
    fn at_goal(&self, at: EventId) -> impl Iterator<Item = &'a EventKind> + use<'a> {
        let (own, events) = (self.event(at), &self.context(at.context).events);
        let first = events.partition_point(|event| event.clause < own.clause);
        (events[first..].iter())
            .take_while(|event| event.clause == own.clause)
            .filter(|event| event.position == own.position)
            .map(|event| &event.kind)
    }

    /// The context that the goal calls. Of a meta-call's several, the last.
    pub fn callee(&self, at: EventId) -> Option<ContextId> {
        let callee = |kind: &EventKind| match kind {
            EventKind::Calls { callee, .. } => Some(*callee),
            _ => None,
        };
        self.at_goal(at).filter_map(callee).last()
    }

    /// Whether a built-in may raise an error at the goal.
    pub fn raises(&self, at: EventId) -> bool {
        (self.at_goal(at)).any(|kind| {
            matches!(
                kind,
                EventKind::Evidence(Evidence::Raises { .. } | Evidence::WrongType(_))
            )
        })
    }

    /// Whether the head of some clause matches in this context.
    pub fn enters_a_clause(&self, context: ContextId) -> bool {
        (self.context(context).events.iter())
            .any(|event| matches!(event.kind, EventKind::Evidence(Evidence::Passes(_))))
    }

    pub fn predicate(&self, context: ContextId) -> &'a Procedure {
        self.program.predicate(self.context(context).predicate)
    }

    pub fn clause(&self, at: EventId) -> &'a Clause {
        &self.predicate(at.context).clauses[self.event(at).clause as usize]
    }

    pub fn place(&self, at: EventId) -> Place {
        self.clause(at).place_of(self.event(at).goal)
    }

    /// The head or the goal.
    pub fn goal(&self, at: EventId) -> Term<'a> {
        self.clause(at).tree.term(self.event(at).goal)
    }

    /// Whether the user wrote the goal.
    pub fn is_own(&self, at: EventId) -> bool {
        let clause = self.clause(at);
        !clause.synthetic && self.program.files[clause.place.file].origin == Origin::Project
    }

    /// Whether the goal may succeed in some context.
    pub fn ever_passes(&self, at: EventId) -> bool {
        let event = self.event(at);
        let clause = (self.context(at.context).predicate, event.clause);
        (self.passed.get(&clause)).is_some_and(|passed| passed.contains(event.position))
    }

    /// `name/arity` of the context's predicate.
    pub fn name(&self, context: ContextId) -> String {
        let predicate = self.predicate(context);
        format!("{}/{}", quote_atom(&predicate.name), predicate.arity)
    }

    /// `name/arity` of what the goal calls.
    pub fn callee_name(&self, at: EventId) -> String {
        let (name, arity) = self.goal(at).functor().unwrap_or(("call".into(), 1));
        format!("{}/{arity}", quote_atom(&name))
    }

    /// Notes for the user's calls that lead from an entry to the context, the last one first.
    pub fn way_in(&self, context: ContextId) -> Vec<(Place, String)> {
        let nearest = |context| {
            let is_called = self.context(context).root.is_none();
            self.callers(context).first().copied().filter(|_| is_called)
        };
        let calls = std::iter::successors(nearest(context), |call| nearest(call.context));
        let note = |call: EventId| {
            let callee = self.callee_name(call);
            let message = if self.predicate(call.context).hidden {
                format!("{callee} is called when the file is loaded or tested")
            } else if self.context(call.context).root.is_some() {
                format!(
                    "{callee} is called by {}, where a run may start",
                    self.name(call.context)
                )
            } else {
                format!("{callee} is called by {}", self.name(call.context))
            };
            (self.place(call), message)
        };
        // The bound keeps many findings in a long chain of calls from taking quadratic time.
        let near = calls.take(8 * MAX_SHOWN_CALLS);
        near.filter(|&call| self.is_own(call))
            .take(MAX_SHOWN_CALLS)
            .map(note)
            .collect()
    }
}
