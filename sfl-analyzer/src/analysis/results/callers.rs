//! The calls of each context.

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
pub(crate) struct Callers(IndexVec<ContextId, SmallVec<[EventId; 2]>>);

impl Callers {
    pub fn new(contexts: &Contexts) -> Self {
        let mut callers = index_vec![SmallVec::new(); contexts.len()];
        let is_root = |id: &ContextId| contexts[*id].root.is_some();
        let mut queue: std::collections::VecDeque<_> = contexts.indices().filter(is_root).collect();
        while let Some(context) = queue.pop_front() {
            for (event, index) in contexts[context].events.iter().zip(0..) {
                if let EventKind::Calls { callee, .. } = event.kind {
                    if callers[callee].is_empty() && !is_root(&callee) {
                        queue.push_back(callee);
                    }
                    callers[callee].push(EventId { context, index });
                }
            }
        }
        Self(callers)
    }

    pub fn of(&self, context: ContextId) -> &[EventId] {
        &self.0[context]
    }
}
