//! The comment that documents a predicate.

use crate::lsp::snapshot::Snapshot;
use crate::lsp::text::line_start;
use crate::program::{Place, PredId};
use crate::syntax::Span;

/// The lines of the comment that declares its modes, or else of the one just above it.
pub(super) fn of(snapshot: &Snapshot, id: PredId) -> Option<String> {
    let declared = snapshot.declared_modes(id).iter().find(|it| it.is_comment);
    let Place { file, span } =
        declared.map_or(snapshot.program().predicate(id).place, |it| it.place);
    snapshot.path(file)?;
    let (text, comments) = (
        snapshot.text(file),
        &snapshot.program().files[file].comments,
    );
    let end = |comment: Span| comment.start as usize + text[comment.range()].trim_end().len();
    // How many lines end between a comment and `next`, if nothing else stands there.
    let breaks = |comment: Span, next: u32| {
        let gap = text.get(end(comment)..next as usize)?;
        gap.trim().is_empty().then(|| gap.matches('\n').count())
    };
    let is_alone = |comment: Span| {
        let start = comment.start as usize;
        text[line_start(text, start)..start].trim().is_empty()
    };
    let continues = |at: usize| {
        is_alone(comments[at]) && breaks(comments[at], comments[at + 1].start) == Some(1)
    };
    let mut last = comments
        .partition_point(|it| it.start <= span.start)
        .checked_sub(1)?;
    if declared.is_none() && !(is_alone(comments[last]) && breaks(comments[last], span.start)? <= 2)
    {
        return None;
    }
    let mut first = last;
    while first > 0 && continues(first - 1) {
        first -= 1;
    }
    while last + 1 < comments.len() && continues(last) {
        last += 1;
    }
    let lines = text[comments[first].start as usize..end(comments[last])].lines();
    let bare = lines.map(|line| {
        let line = line.trim().trim_end_matches("*/");
        let line = line.strip_prefix("/*").unwrap_or(line);
        match line.strip_prefix("%!") {
            Some(mode) => format!("`{}`  ", mode.trim()),
            None => line.trim_start_matches(['%', '*']).trim().to_owned(),
        }
    });
    Some(Vec::from_iter(bare).join("\n").trim().to_owned()).filter(|text| !text.is_empty())
}
