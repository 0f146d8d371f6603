//! The calls of each context.

use std::collections::VecDeque;

use index_vec::{IndexVec, index_vec};
use smallvec::SmallVec;

use super::{ContextId, Contexts, Event, EventKind};

/// An event, by its context and its index there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct EventId {
    pub context: ContextId,
    pub index: u32,
}

impl EventId {
    pub fn of(self, contexts: &Contexts) -> &Event {
        &contexts[self.context].events[self.index as usize]
    }
}

/// For each context, the events that call it: those nearest to a root first.
#[derive(Debug, Default)]
pub(crate) struct Callers {
    calls: IndexVec<ContextId, SmallVec<[EventId; 2]>>,
    /// Whether calls without a supposed case lead there from a root.
    happens: IndexVec<ContextId, bool>,
}

impl Callers {
    pub fn new(contexts: &Contexts) -> Self {
        let mut calls: IndexVec<_, SmallVec<_>> = index_vec![SmallVec::new(); contexts.len()];
        let mut happens: IndexVec<_, _> = contexts.iter().map(|it| it.root.is_some()).collect();
        let mut queue = VecDeque::from_iter(contexts.indices().filter(|&id| happens[id]));
        let mut supposed = VecDeque::new();
        // What is only supposed comes last, so a context's first call happens if any does.
        while let Some(context) = queue.pop_front().or_else(|| {
            std::iter::from_fn(|| supposed.pop_front()).find(|&id: &ContextId| !happens[id])
        }) {
            for (event, index) in contexts[context].events.iter().zip(0..) {
                let EventKind::Calls { callee, .. } = event.kind else {
                    continue;
                };
                calls[callee].push(EventId { context, index });
                if !happens[callee] && happens[context] && !event.setting.supposed {
                    happens[callee] = true;
                    calls[callee].rotate_right(1);
                    queue.push_back(callee);
                } else if !happens[callee] && calls[callee].len() == 1 {
                    supposed.push_back(callee);
                }
            }
        }
        Self { calls, happens }
    }

    pub fn of(&self, context: ContextId) -> &[EventId] {
        &self.calls[context]
    }

    pub fn is_supposed(&self, context: ContextId) -> bool {
        !self.happens[context]
    }
}
