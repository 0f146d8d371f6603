//! The lowered files to their graph of loads.

use std::ffi::OsStr;
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::lower::files::LoweredFiles;
use crate::lower::items::FileItems;
use crate::program::loads::{LoadEvidence, LoadGraph, LoadNode};
use crate::source::discover::is_prolog;

impl LoweredFiles<'_> {
    /// Whether a unit is the user's own code, and no model or installed library.
    pub(in crate::lower) fn is_own(&self, unit: &FileItems) -> bool {
        let source = unit.source();
        !source.is_model() && (source.is_root || !self.sources.libraries.install(source))
    }

    /// Models are shared by all programs, so no edge leads to one.
    pub fn graph(&self) -> LoadGraph {
        let mut graph = LoadGraph::default();
        graph
            .nodes
            .extend(self.units.iter().map(|it| self.node(it)));
        for (from, unit) in self.units.iter().enumerate() {
            let included = unit.files[1..]
                .iter()
                .map(|it| (&it.0, LoadEvidence::Include));
            let loaded = unit.loads().map(|(source, load)| (source, load.evidence));
            let autoloaded = (unit.autoloadable.iter()).map(|it| (&it.1, LoadEvidence::Autoload));
            for (source, evidence) in included.chain(loaded).chain(autoloaded) {
                if let Some(&to) = self.positions.get(&source.address())
                    && !source.is_model()
                {
                    graph.add_edge(from, to, evidence);
                }
            }
        }
        add_hints(&mut graph);
        let dialects = graph.infer_dialects();
        for (node, dialect) in graph.nodes.iter_mut().zip(dialects) {
            node.dialect = self.sources.dialect.or(dialect);
        }
        graph
    }

    fn node(&self, unit: &FileItems) -> LoadNode {
        let source = unit.source();
        LoadNode {
            name: source.name.clone(),
            path: self.sources.path_in_project(source).to_owned(),
            folders: self.sources.folders_above(source),
            is_own: self.is_own(unit),
            is_root: source.is_root,
            is_chosen: source.is_named || self.sources.is_overlaid(source),
            given_role: self.sources.given_role(source),
            dialect_sign: unit.dialect,
            dialect: None,
            profile: unit.profile.clone(),
            loads: Vec::new(),
            loaders: Vec::new(),
        }
    }
}

/// Adds an edge to each file that nothing is known to load, from those that name it or its folder.
fn add_hints(graph: &mut LoadGraph) {
    let nodes = &graph.nodes;
    let mut by_name = FxHashMap::<&OsStr, Vec<usize>>::default();
    for (index, node) in nodes.iter().enumerate() {
        if node.is_own && graph.loader_of(index).is_none() {
            let folder = node.path.parent().and_then(Path::file_name);
            for name in node.path.file_stem().into_iter().chain(folder) {
                by_name.entry(name).or_default().push(index);
            }
        }
    }
    let mut edges = Vec::new();
    for (from, node) in nodes.iter().enumerate().filter(|it| it.1.is_own) {
        for &hint in &node.profile.path_hints {
            let written = hint.trim_start_matches(['.', '/']);
            let (written, is_folder) = match written.rsplit_once('/') {
                Some((folder, last)) if last.is_empty() || last.contains(['*', '~']) => {
                    (folder, true)
                }
                _ => (written, false),
            };
            let path = Path::new(written);
            let is_file = !is_folder && is_prolog(path);
            let is_meant = |&&to: &&usize| {
                let found = &nodes[to].path;
                !is_folder && (found.ends_with(path) || found.with_extension("").ends_with(path))
                    || !is_file && found.parent().is_some_and(|it| it.ends_with(path))
            };
            let name = if is_file {
                path.file_stem()
            } else {
                path.file_name()
            };
            let candidates = name.and_then(|it| by_name.get(it)).into_iter().flatten();
            edges.extend(candidates.filter(is_meant).map(|&to| (from, to, hint)));
        }
    }
    edges.dedup();
    for (from, to, hint) in edges {
        graph.add_edge(from, to, LoadEvidence::Hint(hint));
    }
}
