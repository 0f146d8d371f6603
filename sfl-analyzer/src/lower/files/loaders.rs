//! The files outside the inputs that bear on them, when only a part of a project is named.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::lower::files::LoweredFiles;
use crate::lower::mentions::{Change, PlacedChange};
use crate::program::UnseenCause;
use crate::program::loads::{LoadEvidence, LoadGraph};
use crate::source::texts::Source;

/// How many files up a root's loader is looked for.
const MAX_LOADERS_ABOVE: usize = 4;

impl LoweredFiles<'_> {
    /// A root that cannot be read alone, or that calls what it does not load, is placed by the
    /// files around it that share a word with it. Those that load it start the loading.
    /// None of them is reported.
    pub(super) fn add_surroundings(&mut self) {
        if !self.sources.is_part_of_project() {
            return;
        }
        let graph = self.graph();
        let (mut needy, mut words) = (Vec::new(), FxHashSet::default());
        for root in 0..self.sources.roots.len() {
            let unit = &self.units[root];
            // Whatever loads it would join the program, and cost it facts for no gain.
            let is_foreign = |it: &PlacedChange| {
                matches!(it.change, Change::Unseen(UnseenCause::ForeignCode, _))
            };
            let stands_alone = unit.module.is_some()
                && (self.sources.libraries.install(unit.source())
                    || unit.mentions.changes.iter().any(is_foreign));
            let lacking = if stands_alone {
                Vec::new()
            } else {
                lacking_names(&graph, root)
            };
            if !lacking.is_empty() || !unit.diagnostics.is_empty() || unit.notes.is_scattered {
                needy.push(root);
                words.extend(lacking);
                words.extend((unit.profile.unread > 0).then_some("op("));
                words.extend(unit.notes.is_scattered.then_some("discontiguous"));
            }
        }
        let mut wanted = needy.clone();
        for _ in 0..MAX_LOADERS_ABOVE {
            let paths = wanted
                .iter()
                .filter_map(|&it| self.units[it].source().path());
            let names =
                paths.flat_map(|it| [it.file_stem(), it.parent().and_then(|it| it.file_name())]);
            let names = names.filter_map(|it| it?.to_str());
            let found = self.surroundings_with(&Vec::from_iter(names.chain(words.drain())));
            if found.is_empty() {
                break;
            }
            self.extend(found);
            let graph = self.graph();
            let loads =
                |evidence: LoadEvidence| !evidence.is_guess() && evidence != LoadEvidence::Subject;
            let above = graph.search(needy.clone(), |it| &it.loaders, |it| loads(it.evidence));
            let is_new = |it: &usize| !graph.nodes[*it].is_root && !self.loaders.contains(it);
            wanted = above.into_iter().filter(is_new).collect();
            self.loaders.extend(&wanted);
        }
    }

    /// The files around the roots that are not read yet, and hold one of `words`.
    fn surroundings_with(&self, words: &[&str]) -> Vec<Arc<Source>> {
        if words.is_empty() {
            return Vec::new();
        }
        let is_wanted = |source: &&Arc<Source>| {
            !self.positions.contains_key(&source.address())
                && (source.text()).is_ok_and(|text| words.iter().any(|it| text.contains(it)))
        };
        let files = self.sources.surroundings().par_iter();
        files.filter(is_wanted).cloned().collect()
    }
}

/// The names that `node` calls, and that no file which it loads has.
fn lacking_names(graph: &LoadGraph, node: usize) -> Vec<&'static str> {
    let mut calls = graph.nodes[node].profile.calls.clone();
    if !calls.is_empty() {
        for below in graph.below([node]) {
            let profile = &graph.nodes[below].profile;
            calls.retain(|key| !profile.defines.contains(key) && !profile.opens.contains(key));
        }
    }
    calls.into_iter().map(|key| key.0.as_str()).collect()
}
