//! The files outside the inputs that load them, when only a part of a project is named.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::builtins;
use crate::lower::files::LoweredFiles;
use crate::lower::items::{FileItems, ItemKind};
use crate::lower::lowering::Inherited;
use crate::program::Key;
use crate::source::texts::Source;

/// How many files up a root's loader is looked for.
const MAX_LOADERS_ABOVE: usize = 4;

impl LoweredFiles<'_> {
    /// A root that cannot be read alone, or a plain one that calls what nothing defines, gets its
    /// operators and predicates from the files that load it. Those are read, and not reported.
    pub(super) fn add_loaders(&mut self) {
        if !self.sources.is_part_of_project() {
            return;
        }
        let defined = self
            .units
            .iter()
            .flat_map(|unit| &unit.items)
            .filter_map(|item| match item.kind {
                ItemKind::Clause { key, .. }
                | ItemKind::Declare(key, _)
                | ItemKind::Asserted(key) => Some(key),
                _ => None,
            });
        let defined: FxHashSet<Key> = defined.collect();
        let is_known = |key: Key| {
            defined.contains(&key)
                || builtins::primitive(self.sources.dialect, &key.0, key.1).is_some()
                || builtins::signature(self.sources.dialect, &key.0, key.1).is_some()
                || builtins::exporters(self.sources.dialect, &key.0, key.1)
                    .next()
                    .is_some()
        };
        let needs_more = |unit: &&FileItems| {
            !unit.diagnostics.is_empty()
                || unit.module.is_none() && !unit.mentions.goals().all(is_known)
        };
        let tops = self.tops().into_iter().map(|top| &self.units[top]);
        let mut wanted: Vec<_> = tops
            .filter(needs_more)
            .map(|it| it.source().clone())
            .collect();
        for _ in 0..MAX_LOADERS_ABOVE {
            if wanted.is_empty() {
                break;
            }
            wanted = self.loaders_of(&wanted);
            self.extend(wanted.clone());
            let positions: Vec<_> = wanted.iter().map(|it| self.position(it)).collect();
            self.loaders.extend(positions);
        }
    }

    fn loaders_of(&self, wanted: &[Arc<Source>]) -> Vec<Arc<Source>> {
        let stems = wanted
            .iter()
            .filter_map(|it| it.path()?.file_stem()?.to_str());
        let stems: Vec<_> = stems.collect();
        let is_new = |source: &Arc<Source>| {
            let position = self.positions.get(&source.address());
            position.is_none_or(|position| !self.loaders.contains(position))
        };
        let loads_one = |source: &Arc<Source>| {
            let unit = self.lower(source, &Inherited::default());
            let included = unit.files[1..].iter().map(|file| &file.0);
            let mut parts = unit
                .loads()
                .filter(|load| !load.1.is_subject)
                .map(|load| load.0)
                .chain(included);
            parts.any(|part| wanted.iter().any(|it| Arc::ptr_eq(it, part)))
        };
        let names_one = |source: &Source| {
            source
                .text()
                .is_ok_and(|text| stems.iter().any(|it| text.contains(it)))
        };
        let candidates = self.sources.surroundings().iter();
        candidates
            .filter(|it| is_new(it) && names_one(it) && loads_one(it))
            .cloned()
            .collect()
    }
}
