//! The tally of one goal that is no control construct.

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::hazards::Hazards;
use super::known;
use super::tally::Tally;
use super::trace::{self, SiteTrace};
use crate::analysis::results::{
    ArgumentStates, ChoiceCause, Context, ContextId, Contexts, Dispatch, EventKind, Surplus,
};
use crate::builtins::{Primitive, Record, Traits};
use crate::program::{Origin, PredId, Program, Target};
use crate::syntax::Term;

/// What the evaluation of any context reads.
#[derive(Debug)]
pub(super) struct Knowledge<'a> {
    pub program: &'a Program,
    pub contexts: &'a Contexts,
    pub hazards: &'a Hazards<'a>,
    /// So far. That of a model's context is of the goals that it is given.
    pub tallies: IndexVec<ContextId, Tally>,
    /// Of the contexts from which other units have published summaries.
    pub summaries: &'a FxHashMap<PredId, Tally>,
    /// Whether a surplus is given its cause. That needs to know what may fail, so it comes last.
    pub explains: bool,
}

/// A goal of a clause in a context.
#[derive(Clone, Copy, Debug)]
pub(super) struct GoalSite<'a> {
    pub context: &'a Context,
    pub clause: u32,
    pub trace: SiteTrace<'a>,
}

impl GoalSite<'_> {
    fn cause(&self, callee: Option<ContextId>) -> ChoiceCause {
        ChoiceCause::Goal {
            clause: self.clause,
            goal: self.trace.node,
            callee,
        }
    }
}

impl Knowledge<'_> {
    pub fn surplus(&self, cause: ChoiceCause) -> Surplus {
        if self.explains {
            Surplus::Can(cause)
        } else {
            Surplus::Unknown
        }
    }

    /// A goal that may bind a variable of these arguments.
    pub fn wake(&self, args: ArgumentStates) -> Tally {
        if args.in_store {
            self.hazards.wake()
        } else {
            Tally::DET
        }
    }

    /// `target` is what the name of the goal stands for, if it has one.
    pub fn goal(&self, site: GoalSite, goal: Term, target: Option<Target>) -> Tally {
        let args = site.trace.step.args;
        let record = || target?.record(self.program, goal.functor()?);
        let own = match target {
            None | Some(Target::Primitive(Primitive::Call | Primitive::Phrase))
                if site.trace.has_dispatches() =>
            {
                Tally::DET
            }
            None => Tally::UNKNOWN,
            Some(Target::Predicate(predicate)) => self.predicate(site, predicate, args),
            Some(_) => match record() {
                record if contains_its_goals(record) => return self.builtin(site, record, args),
                record => self.builtin(site, record, args),
            },
        };
        own.join(self.dispatched(site))
    }

    /// The goals that were terms. Those of a control construct are all in the same trace.
    fn dispatched(&self, site: GoalSite) -> Tally {
        let tallies = site.trace.dispatches().map(|dispatch| match dispatch {
            Dispatch::Predicate(predicate, args) => self.predicate(site, predicate, args),
            Dispatch::Builtin(record, args) => self.builtin(site, record, args),
            Dispatch::Unknown => Tally::UNKNOWN,
        });
        let tally = tallies.fold(Tally::DET, Tally::join);
        // A construct among them may prune the others.
        if site.trace.dispatches().nth(1).is_some() {
            tally.without_causes()
        } else {
            tally
        }
    }

    fn builtin(&self, site: GoalSite, record: Option<&Record>, args: ArgumentStates) -> Tally {
        let own = known::tally(record, args, site.cause(None));
        own.with_causes(|cause| self.surplus(cause))
            .join(self.wake(args))
    }

    fn predicate(&self, site: GoalSite, id: PredId, args: ArgumentStates) -> Tally {
        let predicate = self.program.predicate(id);
        let is_model = predicate.origin == Origin::Model;
        let record = Target::Predicate(id).record(self.program, predicate.key());
        let own = is_model.then(|| self.builtin(site, record, args));
        if let Some(own) = own
            && contains_its_goals(record)
        {
            return own;
        }
        let called = site
            .trace
            .events
            .iter()
            .filter_map(|event| match event.kind {
                EventKind::Calls { callee, .. } if self.contexts[callee].predicate == id => {
                    let cause = site.cause((!is_model).then_some(callee));
                    Some(self.tallies[callee].with_causes(|_| self.surplus(cause)))
                }
                EventKind::AppliesSummary { predicate, .. } if predicate == id => {
                    Some(self.summary(site.context, id).join(self.wake(args)))
                }
                _ => None,
            });
        let called = called.reduce(Tally::join).unwrap_or(Tally::UNKNOWN);
        called.join(own.unwrap_or(Tally::DET))
    }

    /// The actual arguments may well rule out what a call with anything can do.
    fn summary(&self, caller: &Context, id: PredId) -> Tally {
        match self.summaries.get(&id) {
            Some(&tally) if !caller.mutable || tally.choice_point == Surplus::Never => tally,
            _ => Tally::UNKNOWN,
        }
    }

    /// Of all the goals that a model's context is given, however often it calls them.
    pub fn given_goals(&self, context: &Context) -> Tally {
        let sites = trace::sites(&context.events).map(|trace| {
            let site = GoalSite {
                context,
                clause: 0,
                trace,
            };
            if trace.has_dispatches() {
                return self.dispatched(site);
            }
            let callees = trace.events.iter().filter_map(|event| match event.kind {
                EventKind::Calls { callee, .. } => Some(self.tallies[callee]),
                EventKind::AppliesSummary { .. } => Some(Tally::UNKNOWN),
                _ => None,
            });
            callees.fold(Tally::DET, Tally::join)
        });
        sites.fold(Tally::DET, Tally::join)
    }

    /// See [`Hazards::may_suspend`].
    pub fn may_suspend(&self, site: GoalSite) -> bool {
        site.trace.events.iter().any(|event| {
            let callee = match event.kind {
                EventKind::Calls { callee, .. } => Some(self.contexts[callee].predicate),
                EventKind::AppliesSummary { predicate, .. } => Some(predicate),
                EventKind::Dispatch(Dispatch::Unknown) => None,
                _ => return false,
            };
            self.hazards.may_suspend(site.context.predicate, callee)
        })
    }
}

/// The determinism of the goals that such a predicate is given is none of its own.
fn contains_its_goals(record: Option<&Record>) -> bool {
    record.is_some_and(|record| record.has(Traits::CONTAINS_GOALS))
}
