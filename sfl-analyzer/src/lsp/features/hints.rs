//! The inferred declaration, beside the first clause of each predicate.

use lsp_types::{InlayHint, InlayHintKind, InlayHintLabel, InlayHintTooltip, Range};

use super::symbols;
use crate::lsp::occurrences::definition;
use crate::lsp::snapshot::Reported;
use crate::program::FileId;
use crate::report::{declaration, pldoc};

pub(in crate::lsp) fn in_range(facts: &Reported, file: FileId, range: Range) -> Vec<InlayHint> {
    let (snapshot, text) = (&facts.snapshot, facts.snapshot.text(file));
    let hint = |id| {
        let place = definition(snapshot.program(), id);
        let start = (place.file == file).then_some(place.span.start as usize)?;
        // At the end of the line it moves no code.
        let end = text[start..]
            .find(['\n', '\r'])
            .map_or(text.len(), |at| start + at);
        let position = snapshot.position(file, end);
        (range.start.line..=range.end.line)
            .contains(&position.line)
            .then_some(())?;
        let own = facts.predicate(id)?;
        let cases = declaration::cases(own);
        let more = match cases.len().checked_sub(1)? {
            0 => String::new(),
            others => format!(", and {others} more"),
        };
        Some(InlayHint {
            position,
            label: InlayHintLabel::String(cases[0].line() + &more),
            kind: Some(InlayHintKind::TYPE),
            text_edits: None,
            tooltip: Some(InlayHintTooltip::String(
                pldoc::lines(&facts.report, own).join("\n"),
            )),
            padding_left: Some(true),
            padding_right: None,
            data: None,
        })
    };
    let defined = symbols::defined_in(snapshot, file).into_iter();
    defined.filter_map(|(id, _)| hint(id)).collect()
}
