//! The operators that loading a file brings, found without reading all of it. This is what lets
//! files be read independently of each other.

use std::sync::{Arc, Mutex, OnceLock};

use memchr::memmem::find_iter;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::locks::locked;
use crate::lower::directives::load_requests::{self, OperatorSelection};
use crate::lower::library_operators;
use crate::lower::read_syntax::{OperatorDeclaration, ReadSyntax};
use crate::program::Key;
use crate::program::terms::{goals, listed, shape};
use crate::source::libraries::FileName;
use crate::source::texts::{Source, Sources};
use crate::syntax::{Reader, Term};

#[derive(Debug, Default)]
pub(crate) struct FileHeader {
    is_module: bool,
    /// How many `:- if` blocks are open where the scan stands.
    open_blocks: usize,
    pub exports: Vec<Key>,
    /// What whoever loads the file gets, in order.
    passed_on: Vec<PassedOn>,
}

#[derive(Debug)]
enum PassedOn {
    Operator(OperatorDeclaration),
    File(FileName, OperatorSelection),
}

impl FileHeader {
    fn scan(text: &str) -> Self {
        let mut header = Self::default();
        let mut syntax = ReadSyntax::default();
        let mut reader = Reader::new(text);
        let mut end = text.len();
        while let Some(read) = syntax.next(&mut reader, text) {
            let Ok(read) = read else { continue };
            let term = read.term();
            if matches!(shape(term), Some((":-" | "?-", 1))) {
                let was_module = header.is_module;
                header.directive(term.arg(0), &mut syntax);
                if header.is_module && !was_module {
                    end = last_passing_on(text);
                }
            }
            if term.span().end as usize >= end {
                break;
            }
        }
        header
    }

    fn directive(&mut self, body: Term<'_>, syntax: &mut ReadSyntax) {
        for goal in goals(body) {
            let term = goal.term;
            match shape(term) {
                Some(("module", 2 | 3)) => {
                    self.is_module = true;
                    for export in listed(term.arg(1)) {
                        self.exports.extend(export.indicator().map(|(_, key)| key));
                        self.operators(export.term, true, syntax);
                    }
                }
                Some(("if", 1)) => self.open_blocks += 1,
                Some(("endif", 0)) => self.open_blocks = self.open_blocks.saturating_sub(1),
                Some(("op", 3)) => self.operators(term, !self.is_module, syntax),
                Some(("include", 1)) if !self.is_module => {
                    let all = OperatorSelection::Except(Vec::new());
                    let file = FileName::parse(term.arg(0));
                    (self.passed_on).extend(file.map(|name| PassedOn::File(name, all)));
                }
                _ => {
                    for request in load_requests::requests(term).unwrap_or_default() {
                        if let (true, Some(name)) =
                            (request.reexport || !self.is_module, request.name)
                        {
                            self.passed_on.push(PassedOn::File(name, request.operators));
                        }
                    }
                }
            }
        }
    }

    fn operators(&mut self, term: Term<'_>, exported: bool, syntax: &mut ReadSyntax) {
        for operator in OperatorDeclaration::parse(term).unwrap_or_default() {
            syntax.declare(operator);
            if exported || operator.global {
                let is_doubtful = self.open_blocks > 0;
                self.passed_on.push(PassedOn::Operator(OperatorDeclaration {
                    is_doubtful,
                    ..operator
                }));
            }
        }
    }
}

/// An offset after which a module file has nothing to pass on.
fn last_passing_on(text: &str) -> usize {
    let global = find_iter(text.as_bytes(), "op(").filter(|&at| {
        let line = text[at..].split(['\n', ')']).next().unwrap_or_default();
        line.contains("user:") || line.contains("system:")
    });
    let reexports = find_iter(text.as_bytes(), "reexport");
    global.chain(reexports).max().unwrap_or(0)
}

/// How loading a file changes the way that its loader is read.
#[derive(Debug, Default, PartialEq)]
pub(super) struct LoadedSyntax {
    /// In order.
    pub operators: Vec<OperatorDeclaration>,
    /// It passes on `library(chr)`.
    pub has_chr: bool,
}

/// The header of each file, which is scanned once, by whichever thread needs it first.
#[derive(Default)]
pub(super) struct Headers(Mutex<FxHashMap<usize, Arc<OnceLock<Arc<FileHeader>>>>>);

impl Headers {
    pub(super) fn of(&self, source: &Arc<Source>) -> Arc<FileHeader> {
        let slot = locked(&self.0).entry(source.address()).or_default().clone();
        let scan = || Arc::new(FileHeader::scan(source.text().unwrap_or_default()));
        slot.get_or_init(scan).clone()
    }

    /// The syntax that comes with loading `source`.
    pub fn syntax_of(
        &self,
        sources: &Sources,
        source: &Arc<Source>,
        selection: &OperatorSelection,
    ) -> LoadedSyntax {
        let mut syntax = LoadedSyntax::default();
        let mut seen = FxHashSet::from_iter([source.address()]);
        let mut path = vec![(source.clone(), 0, selection.clone())];
        while let Some((source, next, _)) = path.last_mut() {
            let (source, index) = (source.clone(), *next);
            *next += 1;
            match self.of(&source).passed_on.get(index) {
                None => drop(path.pop()),
                Some(&PassedOn::Operator(operator)) => {
                    if operator.global || path.iter().all(|step| step.2.takes(operator.name)) {
                        syntax.operators.push(operator);
                    }
                }
                Some(PassedOn::File(name, selection)) => {
                    let found = sources.find(name, &source);
                    if name.is_library() && found.as_ref().is_none_or(|it| it.source.is_model()) {
                        let known =
                            library_operators::of_library(sources.dialect, name.library_name());
                        let is_taken = |name| {
                            selection.takes(name) && path.iter().all(|step| step.2.takes(name))
                        };
                        syntax
                            .operators
                            .extend(known.filter(|it| is_taken(it.name)));
                        syntax.has_chr |= name.library_name() == "chr";
                    }
                    if let Some(found) = found
                        && seen.insert(found.source.address())
                    {
                        path.push((found.source, 0, selection.clone()));
                    }
                }
            }
        }
        syntax
    }
}
