//! The iteration of one predicate, line by line, for `sfl analyze --trace`.

use super::description::describe;
use super::table::Solver;
use crate::analysis::domain::{Modes, SharingDomain};
use crate::analysis::results::ContextId;

/// What has happened to an entry of the table.
#[derive(Clone, Copy, Debug)]
pub(super) enum Progress {
    Called,
    /// A clause has been run, by its index.
    Failed(u32),
    Succeeded {
        /// `None` stands for those that the source does not show.
        clause: Option<u32>,
        has_grown: bool,
    },
    Overflowed(u32),
}

impl<D: SharingDomain> Solver<'_, D> {
    #[inline]
    pub fn trace(&self, id: ContextId, progress: Progress) {
        if let Some(trace) = &self.env.settings.trace
            && trace.key == self.env.predicate(self.key(id).callee.predicate).key()
        {
            self.env.trace(self.trace_line(id, progress));
        }
    }

    #[cold]
    fn trace_line(&self, id: ContextId, progress: Progress) -> String {
        let name = |clause: Option<u32>| {
            clause.map_or("an unseen clause".into(), |at| format!("clause {}", at + 1))
        };
        let context = describe(self, id, Vec::new()).ok();
        let (call, success) = context.map(|it| (it.call, it.success)).unzip();
        let what = match progress {
            Progress::Called => format!("called with {}", row(call)),
            Progress::Failed(clause) => format!("{} fails", name(Some(clause))),
            Progress::Succeeded { clause, has_grown } => match has_grown {
                true => format!(
                    "{} makes the success {}",
                    name(clause),
                    row(success.flatten())
                ),
                false => format!("{} adds nothing", name(clause)),
            },
            Progress::Overflowed(clause) => format!("{} has too many leaves", name(Some(clause))),
        };
        format!("  context {}: {what}", id.index())
    }
}

/// Each term with its mode and its type, and then the terms that may share, from 1.
fn row(modes: Option<Modes>) -> String {
    let Some(modes) = modes else {
        return "what cannot be shown".into();
    };
    let term = |at: usize| match modes.type_at(at).description() {
        _ if modes.free.contains(&at) => "free".into(),
        known if modes.ground.contains(&at) => format!("ground: {known}"),
        known if modes.linear.contains(&at) => format!("linear: {known}"),
        known => known,
    };
    let mut text = format!(
        "({})",
        Vec::from_iter((0..modes.types.len()).map(term)).join(", ")
    );
    for (word, sets) in [("sharing", &modes.sharing), ("clique", &modes.cliques)] {
        for set in sets.iter().filter(|set| set.len() > 1) {
            text += &format!(", {word} {:?}", Vec::from_iter(set.iter().map(|at| at + 1)));
        }
    }
    text
}
