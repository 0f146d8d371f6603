//! The folders that a project's own `file_search_path/2` clauses give to an alias.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::program::terms::{atom, goals, unqualified};
use crate::source::names::FileName;
use crate::source::texts::Source;
use crate::syntax::{Atom, Flags, Operators, Reader, Term};

/// How many aliases are followed through each other.
const MAX_DEPTH: usize = 6;

#[derive(Clone, Debug)]
struct SearchPath {
    alias: Atom,
    target: FileName,
    /// The folder of the file that declares it.
    home: PathBuf,
    /// It is added with `asserta/1`, so it comes before the system's own.
    is_first: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) struct SearchPaths(Vec<SearchPath>);

impl SearchPaths {
    /// Finds the clauses that `sources` have or assert, wherever they stand.
    pub fn scan(sources: &[Arc<Source>]) -> Self {
        let each = (sources.iter()).map(|it| it.search_paths.get_or_init(|| Self::of(it)));
        Self(each.flat_map(|own| own.0.iter().cloned()).collect())
    }

    fn of(source: &Source) -> Self {
        let mut paths = Self::default();
        let text = source.text().unwrap_or_default();
        let found = memchr::memmem::find_iter(text.as_bytes(), b"file_search_path");
        let Some(last) = found.last() else {
            return paths;
        };
        let (mut reader, operators) = (Reader::new(text), Operators::default());
        for read in std::iter::from_fn(|| reader.next(&operators, Flags::default())).flatten() {
            paths.add_clause(read.term(), &source.folder);
            if read.term().span().end as usize > last {
                break;
            }
        }
        paths
    }

    fn add_clause(&mut self, clause: Term<'_>, home: &Path) {
        let is_rule = clause.is(":-", 1) || clause.is(":-", 2);
        let body = is_rule.then(|| goals(clause.arg(clause.arity() - 1)));
        let body: Vec<_> = body.into_iter().flatten().map(|goal| goal.term).collect();
        let mut add = |head: Term<'_>, before: &[Term<'_>], is_first| {
            let head = unqualified(head).1;
            if head.is("file_search_path", 2)
                && let Some(alias) = atom(head.arg(0))
                && let Some(target) = FileName::computed(head.arg(1), before)
            {
                self.0.push(SearchPath {
                    alias,
                    target,
                    home: home.to_owned(),
                    is_first,
                });
            }
        };
        add(
            if clause.is(":-", 2) {
                clause.arg(0)
            } else {
                clause
            },
            &body,
            false,
        );
        for (at, goal) in body.iter().enumerate() {
            if goal.is("assert", 1) || goal.is("assertz", 1) || goal.is("asserta", 1) {
                add(goal.arg(0), &body[..at], goal.is("asserta", 1));
            }
        }
    }

    /// The folders of `alias`, those that are declared nearest to `from` first. A relative one may
    /// start from its file or from one of `bases`. With `only_first`, only those that come before
    /// the system's own.
    pub fn folders(
        &self,
        alias: Atom,
        from: &Path,
        bases: &[PathBuf],
        only_first: bool,
    ) -> Vec<PathBuf> {
        let mut own: Vec<_> = self.0.iter().filter(|it| it.alias == alias).collect();
        own.retain(|it| it.is_first || !only_first);
        let shared = |home: &Path| {
            home.components()
                .zip(from.components())
                .take_while(|it| it.0 == it.1)
                .count()
        };
        own.sort_by_key(|it| std::cmp::Reverse(shared(&it.home)));
        let mut folders = Vec::new();
        own.into_iter().for_each(|path| {
            self.expand(path, Path::new(""), bases, &mut vec![alias], &mut folders)
        });
        folders
    }

    fn expand(
        &self,
        path: &SearchPath,
        below: &Path,
        bases: &[PathBuf],
        open: &mut Vec<Atom>,
        folders: &mut Vec<PathBuf>,
    ) {
        let below = Path::new(&path.target.path).join(below);
        let Some(outer) = path.target.alias else {
            for base in [&path.home].into_iter().chain(bases) {
                let folder = base.join(&below).canonicalize().ok();
                folders.extend(folder.filter(|folder| !folders.contains(folder)));
            }
            return;
        };
        if open.len() < MAX_DEPTH && !open.contains(&outer) {
            open.push(outer);
            for path in self.0.iter().filter(|it| it.alias == outer).take(MAX_DEPTH) {
                self.expand(path, &below, bases, open, folders);
            }
            open.pop();
        }
    }
}
