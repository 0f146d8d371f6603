//! Diagnostics with one line each, for `grep`, for editors and for GitHub Actions.

use std::io::{self, Write};

use super::words::printable;
use super::{Report, Severity};

/// `file:line:column: severity[code]: message`.
pub(super) fn write_short(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    report.diagnostics().iter().try_for_each(|found| {
        let (place, severity) = (&found.location, found.severity.name());
        let line = format!("{place}: {severity}[{}]: {}", found.code, found.message);
        writeln!(out, "{}", printable(&line))
    })
}

/// The workflow commands that GitHub Actions turns into annotations.
pub(super) fn write_github(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    for found in report.diagnostics() {
        let level = match found.severity {
            Severity::Note => "notice",
            other => other.name(),
        };
        let place = &found.location;
        let file = property(place.file.trim_start_matches("./"));
        write!(out, "::{level} file={file},line={}", place.line)?;
        // GitHub takes columns only within one line.
        if place.line == place.end_line {
            write!(out, ",col={},endColumn={}", place.column, place.end_column)?;
        } else {
            write!(out, ",endLine={}", place.end_line)?;
        }
        let related =
            (found.related.iter()).map(|own| format!("{}: {}", own.location, own.message));
        let help = found.help.iter().map(|help| format!("help: {help}"));
        let lines = [found.message.clone()]
            .into_iter()
            .chain(related)
            .chain(help);
        let text = Vec::from_iter(lines.map(|line| data(&line))).join("%0A");
        writeln!(out, ",title={}::{text}", property(&found.code))?;
    }
    Ok(())
}

fn data(text: &str) -> String {
    printable(text).replace('%', "%25")
}

fn property(text: &str) -> String {
    data(text).replace(':', "%3A").replace(',', "%2C")
}
