//! The results, in types of their own, and each format that they are written in.
//!
//! The solver's solution and the checks' findings go in, and a [`Report`] comes out. `build`
//! comes first and turns ids and byte offsets into names, lines and columns, so that a report
//! means the same without its program and can be stored as JSON. Each format then reads the
//! report alone, and adds source text if the program is still at hand.

mod build;
mod ciao;
pub(crate) mod declaration;
mod finding;
mod groundness;
mod html;
mod json;
mod lines;
mod loss;
mod pattern;
mod plain_text;
pub(crate) mod pldoc;
mod predicate;
mod sarif;
mod snippet;
mod sources;
mod stats;
mod stored_types;
pub(crate) mod text;
mod verdict;
pub(crate) mod words;

use std::io::{self, Write};
use std::sync::Arc;

use rayon::prelude::*;
use serde::Deserialize;

pub(crate) use build::{Contents, build};
pub use finding::{Assumption, Diagnostic, Location, Related, Severity};
#[cfg(feature = "cli")]
pub(crate) use json::FORMAT_VERSION;
pub use loss::Loss;
pub use pattern::Pattern;
pub use predicate::{Point, Predicate, Variant};
pub(crate) use sources::ReportSources;
pub use stats::{Stats, Unifications};

use crate::error::Error;

/// How many items one task renders.
const CHUNK: usize = 256;

/// What an analysis or a check found.
///
/// Each `write_` method makes many small writes, so give it a buffered writer. Each fails only
/// if the writer does.
#[derive(Clone, Debug)]
pub struct Report {
    data: Data,
    /// `None` for a report that was read back.
    sources: Option<Arc<ReportSources>>,
}

/// All that the JSON holds.
#[derive(Clone, Debug, Default, Deserialize)]
struct Data {
    /// `None` for a check.
    predicates: Option<Vec<Predicate>>,
    diagnostics: Vec<Diagnostic>,
    assumptions: Vec<Assumption>,
    #[serde(default)]
    losses: Vec<Loss>,
    #[serde(default)]
    skipped: Vec<String>,
    unifications: Option<Unifications>,
    stats: Option<Stats>,
}

impl Report {
    /// Reads what [`write_json`](Self::write_json) wrote. The JSON holds no source text, so the
    /// other formats of the result show none.
    ///
    /// # Errors
    ///
    /// If `json` is no report, or has a `format_version` that this crate does not know.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let data = json::read(json)?;
        Ok(Self {
            data,
            sources: None,
        })
    }

    /// The predicates that the project defines, by file and line.
    pub fn predicates(&self) -> &[Predicate] {
        self.data.predicates.as_deref().unwrap_or_default()
    }

    /// The first predicate with this unquoted name and arity, in any module.
    pub fn predicate(&self, name: &str, arity: usize) -> Option<&Predicate> {
        let mut all = self.predicates().iter();
        all.find(|predicate| predicate.name == name && predicate.arity == arity)
    }

    /// Syntax errors and findings, by file and line.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.data.diagnostics
    }

    /// Keeps the diagnostics for which `keep` is true. It is asked once about each, in order.
    pub fn retain_diagnostics(&mut self, keep: impl FnMut(&Diagnostic) -> bool) {
        self.data.diagnostics.retain(keep);
    }

    /// Whether a diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.count(Severity::Error) > 0
    }

    /// What the result takes on trust.
    pub fn assumptions(&self) -> &[Assumption] {
        &self.data.assumptions
    }

    /// Each cause of lost facts.
    pub fn losses(&self) -> &[Loss] {
        &self.data.losses
    }

    /// A message for each file that could not be read, and is missing from the result.
    pub fn skipped(&self) -> &[String] {
        &self.data.skipped
    }

    /// With [`Options::occurs_check`](crate::Options::occurs_check), how many unifications are safe.
    pub fn unifications(&self) -> Option<&Unifications> {
        self.data.unifications.as_ref()
    }

    /// With [`Options::stats`](crate::Options::stats), the times and the widenings.
    pub fn stats(&self) -> Option<&Stats> {
        self.data.stats.as_ref()
    }

    /// Writes the predicates, the assumptions and the totals for a person to read.
    pub fn write_text(&self, mut out: impl Write) -> io::Result<()> {
        text::write(self, &mut out)
    }

    /// Writes the diagnostics with their source lines, in ANSI colours if `colour` is set.
    pub fn write_diagnostics(&self, mut out: impl Write, colour: bool) -> io::Result<()> {
        snippet::write(self, &mut out, colour)
    }

    /// Writes each diagnostic on one line, as `file:line:column: severity[code]: message`.
    pub fn write_short(&self, mut out: impl Write) -> io::Result<()> {
        lines::write_short(self, &mut out)
    }

    /// Writes the diagnostics as annotations for GitHub Actions.
    pub fn write_github(&self, mut out: impl Write) -> io::Result<()> {
        lines::write_github(self, &mut out)
    }

    /// Writes everything as versioned JSON.
    pub fn write_json(&self, mut out: impl Write) -> io::Result<()> {
        json::write(self, &mut out)
    }

    /// Writes the diagnostics as SARIF 2.1.0.
    pub fn write_sarif(&self, mut out: impl Write) -> io::Result<()> {
        sarif::write(self, &mut out)
    }

    /// Writes the predicates as Ciao assertions.
    pub fn write_ciao(&self, mut out: impl Write) -> io::Result<()> {
        ciao::write(self, &mut out)
    }

    /// Writes the predicates as PlDoc comments, with their modes, types and determinism.
    pub fn write_pldoc(&self, mut out: impl Write) -> io::Result<()> {
        pldoc::write(self, &mut out)
    }

    /// Writes one self-contained page. It shows states and callers if the analysis recorded
    /// [points](crate::Options::points).
    pub fn write_html(&self, mut out: impl Write) -> io::Result<()> {
        html::write(self, &mut out)
    }

    /// `None` for a report that was read back.
    #[cfg(feature = "cli")]
    pub(crate) fn program(&self) -> Option<&crate::program::Program> {
        self.sources.as_ref().map(|sources| &*sources.program)
    }

    #[cfg(feature = "cli")]
    pub(crate) fn add_diagnostics(&mut self, more: Vec<Diagnostic>) {
        self.data.diagnostics.extend(more);
    }

    /// The start of the source at `location`, and of the line on which that begins.
    #[cfg(feature = "cli")]
    pub(crate) fn excerpts(&self, location: &Location) -> Option<(String, String)> {
        let (sources, place) = (self.sources.as_ref()?, location.place?);
        let text = &sources.file(place.file).text;
        let start = sources.range(place).start;
        let line = &text[snippet::around(text, &(start..start))];
        Some((words::excerpt(sources.text(place)), words::excerpt(line)))
    }

    pub(crate) fn count(&self, severity: Severity) -> usize {
        let all = self.diagnostics().iter();
        all.filter(|found| found.severity == severity).count()
    }

    /// Writes what `render` makes of each item and its index, in order. Many items are rendered
    /// in parallel.
    fn write_each<T: Sync>(
        &self,
        out: &mut dyn Write,
        items: &[T],
        render: impl Fn(&mut Vec<u8>, usize, &T) -> io::Result<()> + Sync,
    ) -> io::Result<()> {
        let render_chunk = |(number, chunk): (usize, &[T])| {
            let mut bytes = Vec::new();
            for (index, item) in (number * CHUNK..).zip(chunk) {
                render(&mut bytes, index, item)?;
            }
            Ok(bytes)
        };
        let chunks: io::Result<Vec<Vec<u8>>> = match &self.sources {
            Some(sources) if items.len() > CHUNK => (sources.workers).run(|| {
                items
                    .par_chunks(CHUNK)
                    .enumerate()
                    .map(render_chunk)
                    .collect()
            }),
            _ => items.chunks(CHUNK).enumerate().map(render_chunk).collect(),
        };
        chunks?.iter().try_for_each(|bytes| out.write_all(bytes))
    }
}
