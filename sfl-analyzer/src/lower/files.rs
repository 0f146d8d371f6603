//! Lowering all the files that a project reaches, in parallel.

mod cache;
mod graph;
mod loaders;

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(crate) use self::cache::{ItemCache, LoweredBefore};
use crate::lower::header::Headers;
use crate::lower::items::FileItems;
use crate::lower::lowering::{self, Inherited};
use crate::source::texts::{Source, Sources};

/// Is told how many files have been read, and how many are known of.
pub(crate) type FileCounter<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// The lowered files, or units, in the order in which they are first named. The roots come first.
pub(crate) struct LoweredFiles<'a> {
    pub sources: &'a Sources,
    pub(super) headers: Headers,
    cache: Option<&'a ItemCache>,
    /// The units beside the roots that start the loading: they load roots that need them.
    loaders: Vec<usize>,
    pub units: Vec<FileItems>,
    positions: FxHashMap<usize, usize>,
    progress: FileCounter<'a>,
    /// How many files are read or about to be. Models are not counted.
    files: usize,
}

impl<'a> LoweredFiles<'a> {
    pub fn read(
        sources: &'a Sources,
        cache: Option<&'a ItemCache>,
        progress: FileCounter<'a>,
    ) -> Self {
        let mut files = Self {
            sources,
            headers: Headers::default(),
            cache,
            loaders: Vec::new(),
            units: Vec::new(),
            positions: FxHashMap::default(),
            progress,
            files: 0,
        };
        files.extend(sources.roots.clone());
        files.add_surroundings();
        files.apply_project();
        files
    }

    pub fn position(&self, source: &Arc<Source>) -> usize {
        self.positions[&source.address()]
    }

    /// Reads `wanted`, and whatever they need.
    pub fn extend(&mut self, mut wanted: Vec<Arc<Source>>) {
        while !wanted.is_empty() {
            wanted.retain(|source| {
                let next = self.positions.len();
                *self.positions.entry(source.address()).or_insert(next) == next
            });
            let done = AtomicUsize::new(self.files);
            self.files += wanted.iter().filter(|source| !source.is_model()).count();
            let read = |source: &Arc<Source>| {
                let unit = self.lower(source, &Inherited::default());
                if !source.is_model() {
                    (self.progress)(done.fetch_add(1, Ordering::Relaxed) + 1, self.files);
                }
                unit
            };
            // Waking other threads costs more than a file and its models do.
            let units: Vec<_> = if wanted.iter().filter(|source| !source.is_model()).count() > 1 {
                wanted.par_iter().with_max_len(1).map(read).collect()
            } else {
                wanted.iter().map(read).collect()
            };
            wanted = units.iter().flat_map(FileItems::needs).cloned().collect();
            self.units.extend(units);
        }
    }

    /// The units that start the loading: the roots that are no part of another file.
    pub fn tops(&self) -> Vec<usize> {
        let parts = |unit: usize| {
            let unit = &self.units[unit];
            let included = unit.files[1..].iter().map(|file| &file.0);
            let included = included.filter_map(|source| self.positions.get(&source.address()));
            let loaded = unit.loads().map(|(source, _)| self.position(source));
            (included.copied()).chain(loaded.filter(|&part| self.units[part].module.is_none()))
        };
        let mut is_part = vec![false; self.units.len()];
        (0..self.units.len())
            .flat_map(parts)
            .for_each(|part| is_part[part] = true);
        let roots = (0..self.sources.roots.len()).chain(self.loaders.iter().copied());
        let mut covered = vec![false; self.units.len()];
        let mut tops = Vec::new();
        // Of files that load each other, the first stands for all.
        for root in (roots.clone().filter(|&root| !is_part[root])).chain(roots) {
            if std::mem::replace(&mut covered[root], true) {
                continue;
            }
            tops.push(root);
            let mut pending = vec![root];
            while let Some(unit) = pending.pop() {
                let loaded = self.units[unit]
                    .loads()
                    .map(|(source, _)| self.position(source));
                let beyond = loaded.filter(|&unit| !self.units[unit].source().is_root);
                for next in parts(unit).chain(beyond) {
                    if !std::mem::replace(&mut covered[next], true) {
                        pending.push(next);
                    }
                }
            }
        }
        tops.sort_unstable();
        tops
    }

    /// The items of one file. They depend on its text, on the headers of the files that it loads
    /// and on `inherited`.
    pub(super) fn lower(&self, source: &Arc<Source>, inherited: &Inherited) -> FileItems {
        let lower = || lowering::read(self.sources, &self.headers, source, inherited);
        match self.cache {
            Some(cache) => cache.get_or_lower(self.sources, source, inherited, lower),
            None => lower(),
        }
    }
}
