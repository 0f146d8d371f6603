//! The events of a context, by clause and by goal.

use rustc_hash::FxHashMap;

use crate::analysis::results::{Dispatch, Event, EventKind, GoalStep};
use crate::syntax::{NodeId, Term};

/// What happened at one head or goal.
#[derive(Clone, Copy, Debug)]
pub(super) struct SiteTrace<'a> {
    pub step: GoalStep,
    pub node: NodeId,
    pub events: &'a [Event],
}

impl SiteTrace<'_> {
    pub fn dispatches(&self) -> impl Iterator<Item = Dispatch> {
        self.events.iter().filter_map(|event| match event.kind {
            EventKind::Dispatch(dispatch) => Some(dispatch),
            _ => None,
        })
    }

    pub fn has_dispatches(&self) -> bool {
        self.dispatches().next().is_some()
    }
}

/// The heads and goals that the solver came to, in its order.
pub(super) fn sites(events: &[Event]) -> impl Iterator<Item = SiteTrace<'_>> {
    let runs = events.chunk_by(|_, next| !matches!(next.kind, EventKind::Step(_)));
    runs.filter_map(|run| match run[0].kind {
        EventKind::Step(step) => Some(SiteTrace {
            step,
            node: run[0].goal,
            events: &run[1..],
        }),
        _ => None,
    })
}

/// Whether the solver ran a term as one goal.
#[derive(Clone, Copy, Debug)]
pub(super) enum Visit<'a> {
    /// It is a control construct, or no run gets to it.
    Never,
    Once(SiteTrace<'a>),
    /// The term stands at several places, or has several meanings.
    Repeatedly,
}

/// The goals of one clause.
#[derive(Debug, Default)]
pub(super) struct ClauseTrace<'a>(FxHashMap<NodeId, Visit<'a>>);

impl<'a> ClauseTrace<'a> {
    /// Takes the events of another clause, and gives its head.
    pub fn load(&mut self, events: &'a [Event]) -> Option<GoalStep> {
        if !self.0.is_empty() {
            self.0 = FxHashMap::default();
        }
        let mut sites = sites(events);
        let head = sites.next()?;
        for site in sites {
            let visit = self.0.entry(site.node);
            (visit.and_modify(|visit| *visit = Visit::Repeatedly)).or_insert(Visit::Once(site));
        }
        Some(head.step)
    }

    pub fn visit(&self, goal: Term) -> Visit<'a> {
        self.0.get(&goal.id()).copied().unwrap_or(Visit::Never)
    }

    pub fn enters(&self, goal: Term) -> bool {
        goal.subterms().any(|part| self.0.contains_key(&part.id()))
    }
}
