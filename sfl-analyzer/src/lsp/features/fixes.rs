//! Quick fixes: a finding's own, an import, the comment that silences, the inferred declaration.

use lsp_types::{CodeActionKind, CodeActionParams};
use serde_json::{Value, json};

use super::rename::workspace_edit;
use super::{imports, indicator, symbols};
use crate::diagnostic::Fix;
use crate::lsp::findings;
use crate::lsp::snapshot::{Reported, Snapshot, span_of};
use crate::lsp::text::line_start;
use crate::program::{FileId, Place};
use crate::report::pldoc;

const ALLOW: &str = "% sfl: allow(";

pub(in crate::lsp) fn for_range(
    checked: &Reported,
    facts: Option<&Reported>,
    file: FileId,
    params: &CodeActionParams,
) -> Vec<Value> {
    let kind = CodeActionKind::QUICKFIX;
    if (params.context.only.as_ref()).is_some_and(|only| !only.contains(&kind)) {
        return Vec::new();
    }
    let snapshot = &*checked.snapshot;
    // A cursor anywhere on a finding's line is near enough.
    let is_near = |place: Place| {
        let lines = || {
            let range = snapshot.range(place);
            range.start.line <= params.range.end.line && params.range.start.line <= range.end.line
        };
        place.file == file && lines()
    };
    let action = |fix: &Fix, found: Option<_>, is_preferred: bool| {
        let edit = std::iter::once((fix.place, fix.replacement.as_str()));
        json!({
            "title": fix.title,
            "kind": kind,
            "diagnostics": Vec::from_iter(found.and_then(|it| findings::convert(snapshot, it))),
            "isPreferred": is_preferred,
            "edit": workspace_edit(snapshot, edit),
        })
    };
    let (mut actions, mut silencers) = (Vec::new(), Vec::new());
    for found in checked.report.diagnostics() {
        let Some(place) = found.location().place().filter(|&it| is_near(it)) else {
            continue;
        };
        actions.extend(found.fix().map(|fix| action(fix, Some(found), true)));
        if matches!(found.code(), "undefined" | "missing-import") {
            let imports = imports::for_goal(snapshot, place);
            actions.extend(imports.iter().map(|fix| action(fix, Some(found), false)));
        }
        // No comment silences a clause that cannot be read.
        if found.code() != "syntax" {
            silencers.push(action(
                &silence(snapshot, place, found.code()),
                Some(found),
                false,
            ));
        }
    }
    let declarations = facts
        .into_iter()
        .flat_map(|facts| declarations(facts, file, is_near));
    actions.extend(declarations.map(|fix| action(&fix, None, false)));
    silencers.dedup_by(|a, b| a["edit"] == b["edit"]);
    actions.extend(silencers);
    actions
}

fn silence(snapshot: &Snapshot, Place { file, span }: Place, code: &str) -> Fix {
    let text = snapshot.text(file);
    let start = line_start(text, span.start as usize);
    let above = line_start(text, start.saturating_sub(1));
    let indent =
        |at: usize| &text[at..text.len() - text[at..].trim_start_matches([' ', '\t']).len()];
    // Such a comment reaches one line, so a second code joins the first.
    let (at, insertion) = if start > 0 && text[above + indent(above).len()..].starts_with(ALLOW) {
        (
            above + indent(above).len() + ALLOW.len(),
            format!("{code}, "),
        )
    } else {
        (start, format!("{}{ALLOW}{code})\n", indent(start)))
    };
    let span = span_of(at, 0);
    Fix::new(
        format!("Silence `{code}` on this line"),
        Place { file, span },
        insertion,
    )
}

/// The `%!` lines of each predicate that starts near the cursor and declares no mode.
fn declarations(facts: &Reported, file: FileId, is_near: impl Fn(Place) -> bool) -> Vec<Fix> {
    let (snapshot, program) = (&facts.snapshot, facts.snapshot.program());
    let declaration = |(id, clauses): (_, Place)| {
        let (predicate, text) = (program.predicate(id), snapshot.text(file));
        let start = clauses.span.start as usize;
        (is_near(clauses) && snapshot.declared_modes(id).is_empty()).then_some(())?;
        let lines = pldoc::lines(&facts.report, facts.predicate(id)?);
        let mut comment = String::from_iter(lines.iter().map(|line| format!("%!  {line}\n")));
        if line_start(text, start) < start {
            comment.insert(0, '\n');
        }
        let title = format!(
            "Insert the inferred `%!` line of {}",
            indicator(predicate.key())
        );
        let span = span_of(start, 0);
        (!lines.is_empty()).then(|| Fix::new(title, Place { file, span }, comment))
    };
    let defined = symbols::defined_in(snapshot, file).into_iter();
    defined.filter_map(declaration).collect()
}
