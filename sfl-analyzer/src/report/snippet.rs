//! Diagnostics with their source lines, in the manner of rustc.

use std::io::{self, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::words::printable;
use super::{Diagnostic, Location, Report, ReportSources, Severity};

/// A longer span is marked on its first line only.
const MAX_MARKED_BYTES: usize = 240;
/// How much of a line the renderer is given on each side of the mark, to trim as it sees fit.
/// A generated file may be one huge line.
const CONTEXT_BYTES: usize = 600;

pub(super) fn write(report: &Report, out: &mut dyn Write, colour: bool) -> io::Result<()> {
    let renderer = if colour {
        Renderer::styled()
    } else {
        Renderer::plain()
    };
    report.write_each(out, report.diagnostics(), |out, _, diagnostic| {
        let groups = groups(report.sources.as_deref(), diagnostic);
        writeln!(out, "{}\n", renderer.render(&groups))
    })
}

fn groups<'a>(sources: Option<&'a ReportSources>, diagnostic: &'a Diagnostic) -> Vec<Group<'a>> {
    let level = match diagnostic.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Note => Level::NOTE,
    };
    let title = level.primary_title(printable(&diagnostic.message));
    let first = Group::with_title(title.id(printable(&diagnostic.code)));
    let mut groups = vec![show(
        first,
        sources,
        &diagnostic.location,
        &diagnostic.label,
    )];
    for related in &diagnostic.related {
        let note = Group::with_title(Level::NOTE.secondary_title(printable(&related.message)));
        groups.push(show(note, sources, &related.location, ""));
    }
    if let Some(help) = &diagnostic.help {
        let help = Level::HELP.message(printable(help));
        let last = groups.pop().map(|last| last.element(help));
        groups.extend(last);
    }
    groups
}

/// Adds the source at `location` to `group`, or the place alone if there is no source.
fn show<'a>(
    group: Group<'a>,
    sources: Option<&'a ReportSources>,
    location: &'a Location,
    label: &'a str,
) -> Group<'a> {
    let path = printable(&location.file);
    let origin = Origin::path(path.clone())
        .line(location.line)
        .char_column(location.column);
    let (Some(sources), Some(place)) = (sources, location.place) else {
        return group.element(origin);
    };
    let text = &sources.file(place.file).text;
    let marked = first_part(text, sources.range(place));
    let shown = around(text, &marked);
    let annotation = AnnotationKind::Primary
        .span(marked.start - shown.start..marked.end - shown.start)
        .label((!label.is_empty()).then(|| printable(label)));
    let snippet = Snippet::source(&text[shown.clone()])
        .line_start(location.line)
        .annotation(annotation);
    if shown.start == 0 || text[..shown.start].ends_with('\n') {
        group.element(snippet.path(path))
    } else {
        // The renderer would count the column from the start of what is shown.
        group.element(origin).element(snippet)
    }
}

/// As much of `span` as is worth marking.
fn first_part(text: &str, span: Range<usize>) -> Range<usize> {
    if span.len() <= MAX_MARKED_BYTES && text[span.clone()].lines().count() <= 3 {
        return span;
    }
    span.start..line_end(text, span.start, span.len().min(MAX_MARKED_BYTES))
}

/// `marked` with the rest of its lines, within reason.
pub(super) fn around(text: &str, marked: &Range<usize>) -> Range<usize> {
    let limit = boundary(text, marked.start.saturating_sub(CONTEXT_BYTES));
    let newline = text[limit..marked.start].rfind('\n');
    newline.map_or(limit, |at| limit + at + 1)..line_end(text, marked.end, CONTEXT_BYTES)
}

/// Where the line ends, at most `reach` bytes after `from`.
fn line_end(text: &str, from: usize, reach: usize) -> usize {
    let limit = boundary(text, from + reach);
    let newline = text[from..limit].find(['\r', '\n']);
    newline.map_or(limit, |at| from + at)
}

/// The last boundary between characters that is not after `offset`.
pub(super) fn boundary(text: &str, offset: usize) -> usize {
    let mut offsets = (0..=offset.min(text.len())).rev();
    offsets.find(|&at| text.is_char_boundary(at)).unwrap_or(0)
}
