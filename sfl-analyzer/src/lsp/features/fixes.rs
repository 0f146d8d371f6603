//! Quick fixes: a finding's own, an import, the comment that silences, the inferred declaration.

use lsp_types::{CodeActionKind, CodeActionParams};
use serde_json::{Value, json};

use super::rename::workspace_edit;
use super::{imports, indicator, symbols};
use crate::check::{UNUSED_ALLOW, allow_comments};
use crate::diagnostic::Fix;
use crate::lsp::findings;
use crate::lsp::snapshot::{Reported, Snapshot};
use crate::lsp::text::line_start;
use crate::program::{FileId, Place};
use crate::report::pldoc;
use crate::syntax::{Edit, Intent};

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
        let place = |span| Place { file, span };
        let edit = (fix.edits.iter()).map(|it| (place(it.span), it.text.as_str()));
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
        let fixes = found
            .fixes()
            .iter()
            .filter(|fix| fix.file == file && holds(snapshot, fix));
        actions.extend(
            fixes
                .enumerate()
                .map(|(rank, fix)| action(fix, Some(found), rank == 0)),
        );
        if matches!(found.code(), "undefined" | "missing-import") {
            let imports = imports::for_goal(snapshot, place);
            actions.extend(imports.iter().map(|fix| action(fix, Some(found), false)));
        }
        // No comment silences a clause that cannot be read.
        if !matches!(found.code(), "syntax" | UNUSED_ALLOW) {
            let fix = silence(snapshot, place, found.code());
            silencers.extend(fix.map(|fix| action(&fix, Some(found), false)));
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

/// Whether the file reads as the fix intends, once that is made.
pub(super) fn holds(snapshot: &Snapshot, fix: &Fix) -> bool {
    let file = &snapshot.program().files[fix.file];
    (file.notations.edited(&file.text, &fix.edits, fix.intent)).is_some()
}

/// Joins a comment that reaches the line, or else adds one above the line or before the finding.
fn silence(snapshot: &Snapshot, Place { file, span }: Place, code: &str) -> Option<Fix> {
    let (text, offset) = (snapshot.text(file), span.start as usize);
    let start = line_start(text, offset);
    let indent = &text[start..text.len() - text[start..].trim_start_matches([' ', '\t']).len()];
    let allowing = allow_comments(&snapshot.program().files[file]);
    let joined = allowing.iter().find(|it| it.reach.contains(&offset));
    let joined = joined.map(|it| (Intent::KeepTerms, it.list.start, format!("{code}, ")));
    let above = (
        Intent::AddComment,
        start,
        format!("{indent}% sfl: allow({code})\n"),
    );
    let before = (
        Intent::AddComment,
        offset,
        format!("/* sfl: allow({code}) */ "),
    );
    let title = format!("Silence `{code}` on this line");
    (joined.into_iter().chain([above, before]))
        .map(|(intent, at, text)| Fix::new(&title, file, intent, Edit::new(at..at, text)))
        .find(|fix| holds(snapshot, fix))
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
        // An `allow` comment must stay next to its line.
        let allowing = allow_comments(&program.files[file]);
        let above = allowing.iter().find(|it| it.reach.contains(&start));
        let start = above.map_or(start, |it| start.min(it.span.start as usize));
        if line_start(text, start) < start {
            comment.insert(0, '\n');
        }
        let title = format!(
            "Insert the inferred `%!` line of {}",
            indicator(predicate.key())
        );
        let fix = Fix::new(
            title,
            file,
            Intent::AddComment,
            Edit::new(start..start, comment),
        );
        (!lines.is_empty() && holds(snapshot, &fix)).then_some(fix)
    };
    let defined = symbols::defined_in(snapshot, file).into_iter();
    defined.filter_map(declaration).collect()
}
