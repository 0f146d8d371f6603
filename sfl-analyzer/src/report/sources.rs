//! The loaded program, with what it takes to turn its places into lines and columns.

use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use rustc_hash::FxHashMap;

use super::build::is_listed;
use super::snippet::boundary;
use super::{Location, Predicate};
use crate::program::{Clause, File, FileId, Place, PredId, Program};
use crate::syntax::LineIndex;
use crate::workers::Workers;

/// What a project shares with its reports.
pub(crate) struct ReportSources {
    pub program: Arc<Program>,
    pub workers: Workers,
    /// By file. Most libraries and models are never asked about.
    lines: IndexVec<FileId, OnceLock<LineIndex>>,
    /// The listed predicates by name and arity, once their clauses are asked for.
    by_name: OnceLock<FxHashMap<(&'static str, usize), Vec<PredId>>>,
}

impl ReportSources {
    pub fn new(program: Program, workers: Workers) -> Self {
        Self {
            lines: program.files.iter().map(|_| OnceLock::new()).collect(),
            by_name: OnceLock::new(),
            program: program.into(),
            workers,
        }
    }

    pub(super) fn file(&self, id: FileId) -> &File {
        &self.program.files[id]
    }

    /// The bytes of `place`, as a range that its file's text can be sliced by.
    pub(super) fn range(&self, place: Place) -> Range<usize> {
        let text = &self.file(place.file).text;
        let start = boundary(text, place.span.start as usize);
        start..boundary(text, place.span.end as usize).max(start)
    }

    pub(super) fn text(&self, place: Place) -> &str {
        &self.file(place.file).text[self.range(place)]
    }

    pub(super) fn line(&self, place: Place) -> usize {
        self.lines(place.file).line(place.span.start) as usize
    }

    pub(super) fn location(&self, place: Place) -> Location {
        let (file, range) = (self.file(place.file), self.range(place));
        let position = |offset| self.lines(place.file).position(&file.text, offset as u32);
        let ((line, column), (end_line, end_column)) = (position(range.start), position(range.end));
        Location {
            file: file.name.clone(),
            line: line as usize,
            column: column as usize,
            end_line: end_line as usize,
            end_column: end_column as usize,
            place: Some(place),
        }
    }

    pub(super) fn clauses(&self, predicate: &Predicate) -> &[Clause] {
        let by_name = self.by_name.get_or_init(|| {
            let mut by_name: FxHashMap<_, Vec<_>> = FxHashMap::default();
            let all = self.program.predicates.iter_enumerated();
            for (id, own) in all.filter(|(_, own)| is_listed(own)) {
                by_name
                    .entry((own.name.as_str(), own.arity))
                    .or_default()
                    .push(id);
            }
            by_name
        });
        let namesakes = by_name.get(&(predicate.name(), predicate.arity()));
        let mut namesakes = (namesakes.into_iter().flatten()).map(|&id| self.program.predicate(id));
        let found = namesakes.find(|own| {
            self.file(own.place.file).name == predicate.file()
                && self.line(own.place) == predicate.line()
        });
        found.map_or(&[], |own| &own.clauses)
    }

    fn lines(&self, id: FileId) -> &LineIndex {
        self.lines[id].get_or_init(|| LineIndex::new(&self.file(id).text))
    }
}

impl fmt::Debug for ReportSources {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ReportSources")
            .field("files", &self.program.files.len())
            .field("predicates", &self.program.predicates.len())
            .finish_non_exhaustive()
    }
}
