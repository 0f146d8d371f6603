//! The findings of a check, as the protocol's diagnostics.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use lsp_types::{
    DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString, Position, Range, Uri,
};

use super::paths;
use super::snapshot::{Reported, Snapshot};
use crate::config::ConfigError;
use crate::{Diagnostic, Severity};

/// The files that have findings, by real path.
pub(super) type FileFindings = BTreeMap<PathBuf, (Uri, Vec<lsp_types::Diagnostic>)>;

const SOURCE: &str = "sfl";

pub(super) fn by_file(Reported { snapshot, report }: &Reported) -> FileFindings {
    let mut files = FileFindings::new();
    let mut add = |found: &Diagnostic| {
        let file = found.location().place()?.file;
        let (path, converted) = (snapshot.path(file)?, convert(snapshot, found)?);
        match files.get_mut(path) {
            Some((_, earlier)) => earlier.push(converted),
            None => drop(files.insert(path.to_owned(), (snapshot.uri(file)?, vec![converted]))),
        }
        Some(())
    };
    for found in report.diagnostics() {
        add(found);
    }
    // The entries of a baseline.
    for found in report
        .diagnostics()
        .iter()
        .filter(|it| it.location().place().is_none())
    {
        let (file, line) = (Path::new(found.location().file()), found.location().line());
        add_at_line(&mut files, file, line, without_place(found));
    }
    files
}

/// The protocol has no field for the help, so it is a related note at the finding's own place.
pub(super) fn convert(snapshot: &Snapshot, found: &Diagnostic) -> Option<lsp_types::Diagnostic> {
    let note = |location: &crate::Location, message: String| {
        let location = snapshot.location(location.place()?)?;
        Some(DiagnosticRelatedInformation { location, message })
    };
    let related = found.related().iter();
    let related = related.filter_map(|own| note(own.location(), own.message().into()));
    let help = (found.help()).and_then(|help| note(found.location(), format!("help: {help}")));
    let related: Vec<_> = related.chain(help).collect();
    Some(lsp_types::Diagnostic {
        range: snapshot.range(found.location().place()?),
        related_information: (!related.is_empty()).then_some(related),
        ..without_place(found)
    })
}

fn without_place(found: &Diagnostic) -> lsp_types::Diagnostic {
    lsp_types::Diagnostic {
        severity: Some(match found.severity() {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Note => DiagnosticSeverity::INFORMATION,
        }),
        code: Some(NumberOrString::String(found.code().into())),
        source: Some(SOURCE.into()),
        message: found.message().into(),
        ..lsp_types::Diagnostic::default()
    }
}

/// Marks the line of `sfl.toml`, or of the baseline, that cannot be used.
pub(super) fn add_config_error(files: &mut FileFindings, error: &ConfigError) {
    let diagnostic = lsp_types::Diagnostic {
        severity: Some(DiagnosticSeverity::ERROR),
        source: Some(SOURCE.into()),
        message: error.message.clone(),
        ..lsp_types::Diagnostic::default()
    };
    add_at_line(
        files,
        &error.file,
        error.position.map_or(1, |it| it.0),
        diagnostic,
    );
}

fn add_at_line(
    files: &mut FileFindings,
    file: &Path,
    line: usize,
    mut diagnostic: lsp_types::Diagnostic,
) {
    let line = line.saturating_sub(1) as u32;
    diagnostic.range = Range::new(Position::new(line, 0), Position::new(line + 1, 0));
    if let Some(uri) = paths::to_uri(file) {
        let own = files.entry(paths::real(file));
        own.or_insert((uri, Vec::new())).1.push(diagnostic);
    }
}
