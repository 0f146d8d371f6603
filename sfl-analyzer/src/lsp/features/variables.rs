//! The variable under the cursor, and what the analysis knows of it there.

use crate::Point;
use crate::lsp::snapshot::{Reported, Snapshot, encloses, touches};
use crate::program::{Clause, FileId, Place, SourceTerm};
use crate::report::words::{self, Instantiation};
use crate::syntax::{Atom, Kind, Span, Term};

pub(super) struct VariableUse {
    pub name: Atom,
    pub place: Place,
    pub source: SourceTerm,
    /// Each of its occurrences, in the order of the text.
    pub all: Vec<Place>,
}

impl VariableUse {
    pub fn at(snapshot: &Snapshot, file: FileId, offset: usize) -> Option<Self> {
        let source = snapshot.term_at(file, offset)?;
        let term = source.term(snapshot.program());
        let found = (term.subterms()).find(|it| it.is_var() && touches(it.span(), offset))?;
        let Kind::Var(number) = found.kind() else {
            return None;
        };
        let place = |it: Term<'_>| Place {
            file,
            span: it.span(),
        };
        let same = term.subterms().filter(|it| it.kind() == found.kind());
        let mut all = Vec::from_iter(same.map(place));
        all.sort_unstable();
        all.dedup();
        Some(Self {
            name: term.tree().var_names()[number as usize],
            place: place(found),
            source,
            all,
        })
    }

    /// A line for the state before its goal, where that is known, and one for the state after it.
    pub fn states(&self, facts: &Reported) -> Option<Vec<String>> {
        let clause = self.source.clause(facts.snapshot.program());
        let points = facts.predicate(self.source.predicate)?.points().iter();
        let points = Vec::from_iter(points.filter_map(|point| {
            let place = point.location().place()?;
            let position = point
                .variables()
                .iter()
                .position(|it| self.name == it.as_str())?;
            (place.file == self.place.file).then_some((place.span, point, position + 1))
        }));
        let around = points
            .iter()
            .rev()
            .filter(|it| encloses(it.0, self.place.span));
        let head = clause.tree.term(clause.head);
        // The leading terminals of a grammar rule have moved into its head.
        let is_in_head = head.subterms().any(|it| it.span() == self.place.span);
        let &(span, point, position) = if is_in_head {
            points.iter().find(|it| it.0 == head.span())?
        } else {
            around.min_by_key(|it| it.0.end - it.0.start)?
        };
        let mut lines = Vec::new();
        if !is_in_head && point.state().is_some() && encloses(span, self.all[0].span) {
            lines.push("before this goal: free".into());
        } else if let Some(earlier) = goal_before(clause, span).filter(|_| !is_in_head)
            && let Some(&(_, point, position)) = points.iter().rfind(|it| it.0 == earlier)
        {
            lines.push(format!("before this goal: {}", state(point, position)));
        }
        let when = if is_in_head {
            "after the head"
        } else {
            "after this goal"
        };
        lines.push(format!("{when}: {}", state(point, position)));
        Some(lines)
    }
}

fn state(point: &Point, position: usize) -> String {
    let Some(pattern) = point.state() else {
        return "no run gets here".into();
    };
    let mode = Instantiation::of(pattern, position);
    let mut text = mode.word().to_owned();
    let own_type = words::shown_type(pattern, position);
    if !matches!(own_type.as_str(), "" | "any" | "var" | "ground" | "nonvar") {
        text += &format!(", of type `{own_type}`");
    }
    let names = point.variables().iter().zip(1..);
    let sharers = names.filter(|&(_, at)| at != position && pattern.may_share(position, at));
    let sharers = Vec::from_iter(sharers.map(|(name, _)| format!("`{name}`")));
    if !sharers.is_empty() {
        text += &format!("; may share with {}", words::list(sharers.iter()));
    } else if mode != Instantiation::Ground {
        text += "; shares with no variable in use";
    }
    text
}

/// The head or goal whose state the goal at `goal` starts from, if there is just one.
fn goal_before(clause: &Clause, goal: Span) -> Option<Span> {
    let start = clause
        .lowered()
        .goals()
        .find(|candidate| candidate.term().span() == goal)?;
    let before = start
        .passed()
        .next()
        .map_or(clause.tree.term(clause.head), |earlier| earlier.term());
    Some(before.span()).filter(|&before| before != goal)
}
