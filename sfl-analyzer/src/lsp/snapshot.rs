//! A project as one round has loaded it, with the way from its places to the editor's.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use index_vec::IndexVec;
use lsp_types::{Location, Position, Range, TextEdit, Uri};
use rustc_hash::FxHashMap;

use super::paths;
use super::text::{Document, LineTable};
use crate::program::modes::{DeclaredMode, declared_modes};
use crate::program::{FileId, Origin, Place, PredId, Program, SourceTerm};
use crate::syntax::Span;
use crate::{Project, Report};

/// The open files, by real path.
pub(super) type Documents = BTreeMap<PathBuf, Document>;

pub(super) struct Snapshot {
    pub project: Project,
    /// The entries that `sfl.toml` names.
    pub entries: Vec<String>,
    files: IndexVec<FileId, SnapshotFile>,
    by_path: FxHashMap<PathBuf, FileId>,
    declared: OnceLock<FxHashMap<PredId, Vec<DeclaredMode>>>,
}

#[derive(Default)]
struct SnapshotFile {
    /// The real path. A model has none.
    path: Option<PathBuf>,
    document: Option<Document>,
    terms: Vec<SourceTerm>,
    lines: OnceLock<LineTable>,
}

/// A report, with the snapshot that its places are in.
pub(super) struct Reported {
    pub snapshot: Arc<Snapshot>,
    pub report: Report,
}

impl Snapshot {
    pub fn new(project: Project, entries: Vec<String>, documents: &Documents) -> Self {
        let program = project.program();
        let mut files: IndexVec<FileId, SnapshotFile> = IndexVec::new();
        let mut by_path = FxHashMap::default();
        for (id, file) in program.files.iter_enumerated() {
            let path = (file.origin != Origin::Model).then(|| paths::real(Path::new(&file.name)));
            if let Some(path) = &path {
                by_path.entry(path.clone()).or_insert(id);
            }
            files.push(SnapshotFile {
                document: path.as_ref().and_then(|path| documents.get(path)).cloned(),
                path,
                ..SnapshotFile::default()
            });
        }
        for &term in &program.source_terms {
            files[term.clause(program).place.file].terms.push(term);
        }
        Self {
            project,
            entries,
            files,
            by_path,
            declared: OnceLock::new(),
        }
    }

    pub fn program(&self) -> &Program {
        self.project.program()
    }

    pub fn file(&self, real: &Path) -> Option<FileId> {
        self.by_path.get(real).copied()
    }

    /// A file that is included in several others has an id for each.
    pub fn copies(&self, real: &Path) -> impl Iterator<Item = FileId> {
        self.files
            .indices()
            .filter(move |&id| self.path(id) == Some(real))
    }

    pub fn path(&self, file: FileId) -> Option<&Path> {
        self.files[file].path.as_deref()
    }

    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.by_path.keys().map(PathBuf::as_path)
    }

    pub fn text(&self, file: FileId) -> &str {
        &self.program().files[file].text
    }

    /// The clauses, goals and tests of a file, once for each module that it is loaded into.
    pub fn terms(&self, file: FileId) -> &[SourceTerm] {
        &self.files[file].terms
    }

    pub fn term_at(&self, file: FileId, offset: usize) -> Option<SourceTerm> {
        let mut terms = self.terms(file).iter().copied();
        terms.find(|term| touches(term.term(self.program()).span(), offset))
    }

    pub fn declared_modes(&self, predicate: PredId) -> &[DeclaredMode] {
        let all = self.declared.get_or_init(|| declared_modes(self.program()));
        all.get(&predicate).map_or(&[], Vec::as_slice)
    }

    pub fn uri(&self, file: FileId) -> Option<Uri> {
        self.path(file)?;
        match &self.files[file].document {
            Some(document) => Some(document.uri.clone()),
            None => paths::to_uri(Path::new(&self.program().files[file].name)),
        }
    }

    pub fn offset(&self, file: FileId, position: Position) -> usize {
        self.lines(file).offset(self.text(file), position)
    }

    pub fn position(&self, file: FileId, offset: usize) -> Position {
        self.lines(file).position(self.text(file), offset)
    }

    pub fn range(&self, Place { file, span }: Place) -> Range {
        let position = |offset: u32| self.position(file, offset as usize);
        Range::new(position(span.start), position(span.end.max(span.start)))
    }

    pub fn location(&self, place: Place) -> Option<Location> {
        Some(Location::new(self.uri(place.file)?, self.range(place)))
    }

    /// `name:line`, for a message.
    pub fn describe(&self, place: Place) -> String {
        let path = Path::new(&self.program().files[place.file].name);
        let name = path.file_name().unwrap_or_default().display();
        format!("{name}:{}", self.range(place).start.line + 1)
    }

    /// An edit whose lines end as those of the open file do.
    pub fn edit(&self, place: Place, replacement: &str) -> TextEdit {
        let open = self.files[place.file].document.as_ref();
        let has = |end| open.is_some_and(|document| document.text.contains(end));
        let end = ["\r\n", "\n", "\r"].into_iter().find(|&end| has(end));
        let replacement = replacement.replace('\n', end.unwrap_or("\n"));
        TextEdit::new(self.range(place), replacement)
    }

    fn lines(&self, file: FileId) -> &LineTable {
        let own = &self.files[file];
        let had_mark = || (own.document.as_ref()).is_some_and(Document::has_byte_order_mark);
        (own.lines).get_or_init(|| LineTable::of_decoded(self.text(file), had_mark()))
    }
}

impl Reported {
    /// What the report says of a predicate of its snapshot.
    pub fn predicate(&self, id: PredId) -> Option<&crate::Predicate> {
        let program = self.snapshot.program();
        let own = program.predicate(id);
        self.report.predicates().iter().find(|listed| {
            (listed.arity(), listed.name()) == (own.arity, own.name.as_str())
                && program.module(own.module).name == listed.module()
                && program.files[own.place.file].name == listed.file()
        })
    }
}

/// Whether a cursor at `offset` is in `span` or at its end.
pub(super) fn touches(span: Span, offset: usize) -> bool {
    (span.start as usize..=span.end as usize).contains(&offset)
}

pub(super) fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

pub(super) fn span_of(start: usize, length: usize) -> Span {
    Span {
        start: start as u32,
        end: (start + length) as u32,
    }
}
