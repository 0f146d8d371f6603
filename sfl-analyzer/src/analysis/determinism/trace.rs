//! The events of a context, by clause and by goal.

use crate::analysis::results::{Dispatch, Event, EventKind, GoalStep};
use crate::program::form::Goal;
use crate::syntax::NodeId;

/// What happened at one head or goal.
#[derive(Clone, Copy, Debug)]
pub(super) struct SiteTrace<'a> {
    pub step: GoalStep,
    pub node: NodeId,
    position: u32,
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
            position: run[0].position,
            events: &run[1..],
        }),
        _ => None,
    })
}

/// How often the solver came to a site.
#[derive(Clone, Copy, Debug)]
pub(super) enum Visit<'a> {
    /// No run gets to it.
    Never,
    Once(SiteTrace<'a>),
    Repeatedly,
}

/// The sites of one clause, by position.
#[derive(Debug, Default)]
pub(super) struct ClauseTrace<'a>(Vec<Visit<'a>>);

impl<'a> ClauseTrace<'a> {
    /// Takes the events of another clause, and gives its head.
    pub fn load(&mut self, events: &'a [Event]) -> Option<GoalStep> {
        self.0.clear();
        let mut sites = sites(events);
        let head = sites.next()?;
        for site in sites {
            let at = site.position as usize;
            self.0.resize(self.0.len().max(at + 1), Visit::Never);
            self.0[at] = match self.0[at] {
                Visit::Never => Visit::Once(site),
                _ => Visit::Repeatedly,
            };
        }
        Some(head.step)
    }

    pub fn visit(&self, site: Goal) -> Visit<'a> {
        self.0
            .get(site.position() as usize)
            .copied()
            .unwrap_or(Visit::Never)
    }
}
