//! The graph of loads: which file loads which, and on what evidence.
//!
//! A node has the [`FileProfile`] of its file, and no clause of it.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::Dialect;
use crate::program::{FileId, Key, Role};
use crate::syntax::Atom;

/// All that placing other files needs to know of one, together with those that it includes.
#[derive(Debug, Default)]
pub(crate) struct FileProfile {
    pub is_module: bool,
    /// The predicates that it has clauses for.
    pub defines: FxHashSet<Key>,
    /// Those that it declares, asserts or retracts, so that their clauses may stand elsewhere.
    pub opens: FxHashSet<Key>,
    pub exports: FxHashSet<Key>,
    /// What its goals call, apart from its own predicates and those of the system.
    pub calls: Vec<Key>,
    /// How many of its own predicates its goals call.
    pub local_calls: usize,
    /// The names of the libraries that it imports, found or not.
    pub libraries: Vec<Atom>,
    pub missing: Vec<MissingFile>,
    /// The atoms and texts in it that may be a part of a file's name.
    pub path_hints: Vec<Atom>,
    /// How many terms it has, and how many of those cannot be read.
    pub terms: usize,
    pub unread: usize,
    pub has_only_facts: bool,
    /// A directive runs it, or its first line does.
    pub starts: bool,
    pub has_tests: bool,
    /// It loads a file whose name only a run knows.
    pub loads_computed: bool,
    pub reads_files: bool,
    /// It asserts a clause whose head only a run knows.
    pub asserts_computed: bool,
    /// What shows that it is in another language, or for another system.
    pub foreign_sign: Option<(Role, &'static str)>,
}

/// A file that is loaded and not found.
#[derive(Clone, Debug)]
pub(crate) struct MissingFile {
    pub name: String,
    /// Whoever loads the importing file gets its operators too.
    pub is_passed_on: bool,
}

/// Why one file is taken to load another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoadEvidence {
    Directive,
    /// A directive that passes the exports on.
    Reexport,
    Include,
    /// A goal of a predicate.
    Goal,
    /// The loader is a test, and is named after the file.
    Subject,
    /// The options say so.
    Setting,
    Autoload,
    /// This atom of the loader is a part of the file's path. It may only be read, or not be meant.
    Hint(Atom),
}

impl LoadEvidence {
    pub fn is_guess(self) -> bool {
        matches!(self, Self::Hint(_))
    }
}

/// One end of an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Neighbour {
    pub node: usize,
    pub evidence: LoadEvidence,
}

#[derive(Debug, Default)]
pub(crate) struct LoadNode {
    /// As it is shown to the user.
    pub name: String,
    /// The way to it from the project's root.
    pub path: PathBuf,
    /// The folders between the one that the inputs name and the file.
    pub folders: Vec<String>,
    /// It is the user's own code, and no model or installed library.
    pub is_own: bool,
    /// The inputs name it, or a folder that it is in.
    pub is_root: bool,
    /// An input is the file itself, or an editor has it open.
    pub is_chosen: bool,
    pub given_role: Option<Role>,
    /// The system that it shows a sign of.
    pub dialect_sign: Option<Dialect>,
    /// The system that it is taken to be for.
    pub dialect: Option<Dialect>,
    pub profile: Arc<FileProfile>,
    /// In the order of the source.
    pub loads: Vec<Neighbour>,
    pub loaders: Vec<Neighbour>,
}

/// The nodes are the lowered files, by their positions.
#[derive(Debug, Default)]
pub(crate) struct LoadGraph {
    pub nodes: Vec<LoadNode>,
    /// The node of each file of the program, or of the file that includes it.
    pub node_of: FxHashMap<FileId, usize>,
    /// The inputs are a part of a project, whose other files may call them.
    pub may_have_other_callers: bool,
}

impl LoadGraph {
    pub fn add_edge(&mut self, from: usize, to: usize, evidence: LoadEvidence) {
        if from != to {
            self.nodes[from]
                .loads
                .push(Neighbour { node: to, evidence });
            (self.nodes[to].loaders).push(Neighbour {
                node: from,
                evidence,
            });
        }
    }

    /// The first file that is known to load `node`. A test of it does not count.
    pub fn loader_of(&self, node: usize) -> Option<Neighbour> {
        let mut loaders = self.nodes[node].loaders.iter().copied();
        loaders.find(|it| !it.evidence.is_guess() && it.evidence != LoadEvidence::Subject)
    }

    /// `starts` and all that they are known to load, the nearest first.
    pub fn below(&self, starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
        self.search(starts, |node| &node.loads, |it| !it.evidence.is_guess())
    }

    /// `starts` and all that are known to load them, the nearest first.
    pub fn above(&self, starts: impl IntoIterator<Item = usize>) -> Vec<usize> {
        self.search(starts, |node| &node.loaders, |it| !it.evidence.is_guess())
    }

    /// Every file that some run is known to load together with `node`, and `node` first.
    pub fn around(&self, node: usize) -> Vec<usize> {
        self.below(self.above([node]))
    }

    /// What `starts` lead to over the `edges` that are `followed`, breadth first.
    pub fn search(
        &self,
        starts: impl IntoIterator<Item = usize>,
        edges: impl Fn(&LoadNode) -> &[Neighbour],
        followed: impl Fn(Neighbour) -> bool,
    ) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<_> = starts.into_iter().filter(|&it| seen.insert(it)).collect();
        let mut next = 0;
        while let Some(&node) = found.get(next) {
            next += 1;
            let ends = edges(&self.nodes[node]).iter().filter(|&&it| followed(it));
            found.extend(ends.map(|it| it.node).filter(|&it| seen.insert(it)));
        }
        found
    }

    /// For each node, the system that it is written for: by its own sign, or else by those of the
    /// files that it loads or that load it, if they agree. A module that nothing loads says
    /// nothing of the files that it imports.
    pub fn infer_dialects(&self) -> Vec<Option<Dialect>> {
        let is_own = |it: Neighbour| !it.evidence.is_guess() && self.nodes[it.node].is_own;
        let mut dialects: Vec<_> = self.nodes.iter().map(|it| it.dialect_sign).collect();
        let loaders: fn(&LoadNode) -> &[Neighbour] = |node| &node.loaders;
        for (edges, is_upwards) in [(loaders, true), (|node| &node.loads, false)] {
            let mut offered = vec![Vec::new(); self.nodes.len()];
            for &dialect in Dialect::ALL {
                let speaks = |&node: &usize| {
                    let file = &self.nodes[node];
                    let is_loaded = !file.profile.is_module || self.loader_of(node).is_some();
                    file.is_own && dialects[node] == Some(dialect) && (is_upwards || is_loaded)
                };
                for node in self.search((0..self.nodes.len()).filter(speaks), edges, is_own) {
                    offered[node].push(dialect);
                }
            }
            for (dialect, offered) in dialects.iter_mut().zip(offered) {
                if let (None, &[only]) = (&*dialect, &offered[..]) {
                    *dialect = Some(only);
                }
            }
        }
        dialects
    }
}
