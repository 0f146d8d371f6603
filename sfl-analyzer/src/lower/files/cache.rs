//! The lowered files of the last load, for the next load of the same project.
//!
//! A file's items depend on its own text and its includes, on what its names of files mean, on the
//! operators of those files and on the index of autoloading. If any but the first has changed, which
//! an edit within a clause never does, all files are lowered anew.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use crate::locks::locked;
use crate::lower::directives::load_requests::OperatorSelection;
use crate::lower::header::Headers;
use crate::lower::items::{FileItems, ItemKind};
use crate::lower::lowering::Inherited;
use crate::source::texts::{Identity, Source, Sources};

/// The ways in which one file has been lowered.
type Lowerings = Vec<(Inherited, Arc<FileItems>)>;

/// What one load leaves to the next. It holds nothing that this load did not use.
pub(crate) struct LoweredBefore {
    sources: Arc<Sources>,
    units: FxHashMap<Identity, Lowerings>,
    /// How many of them were not taken from the load before.
    #[cfg(test)]
    pub lowered: usize,
}

#[derive(Default)]
pub(crate) struct ItemCache {
    reusable: FxHashMap<Identity, Lowerings>,
    used: Mutex<FxHashMap<Identity, Lowerings>>,
}

impl ItemCache {
    /// Keeps those files of `before` that would be lowered in the same way from `sources`.
    pub fn new(before: Option<LoweredBefore>, sources: &Sources) -> Self {
        let reusable = before.and_then(
            |LoweredBefore {
                 sources: old,
                 mut units,
                 ..
             }| {
                let edits = sources.edits_since(&old)?;
                let (headers, all) = (Headers::default(), OperatorSelection::Except(Vec::new()));
                let passes_on_the_same = |(before, now): &(Arc<Source>, Arc<Source>)| {
                    headers.syntax_of(&old, before, &all) == headers.syntax_of(sources, now, &all)
                };
                edits.iter().all(passes_on_the_same).then_some(())?;
                let is_edited =
                    |source: &Source| edits.iter().any(|edit| edit.0.identity == source.identity);
                for lowerings in units.values_mut() {
                    lowerings.retain(|(_, unit)| !unit.files.iter().any(|file| is_edited(&file.0)));
                }
                Some(units)
            },
        );
        Self {
            reusable: reusable.unwrap_or_default(),
            used: Mutex::default(),
        }
    }

    pub(super) fn get_or_lower(
        &self,
        sources: &Sources,
        source: &Source,
        inherited: &Inherited,
        lower: impl FnOnce() -> FileItems,
    ) -> FileItems {
        let mut known = self.reusable.get(&source.identity).into_iter().flatten();
        let known = known.find(|it| it.0 == *inherited);
        let reused = known.and_then(|(_, unit)| Some((unit.clone(), renewed(unit, sources)?)));
        let (kept, unit) = reused.unwrap_or_else(|| {
            let unit = lower();
            let mut kept = unit.clone();
            // It must not keep alive the old texts of the files that it loads.
            for source in needed(&mut kept) {
                *source = source.without_text();
            }
            (Arc::new(kept), unit)
        });
        let mut used = locked(&self.used);
        used.entry(source.identity.clone())
            .or_default()
            .push((inherited.clone(), kept));
        unit
    }

    pub fn finish(self, sources: Arc<Sources>) -> LoweredBefore {
        let units = std::mem::take(&mut *locked(&self.used));
        LoweredBefore {
            #[cfg(test)]
            lowered: (units.values().flatten())
                .filter(|it| Arc::strong_count(&it.1) == 1)
                .count(),
            sources,
            units,
        }
    }
}

/// Every source that `unit` refers to.
fn needed(unit: &mut FileItems) -> impl Iterator<Item = &mut Arc<Source>> {
    let loaded = unit
        .items
        .iter_mut()
        .filter_map(|item| match &mut item.kind {
            ItemKind::Load(load) => load.target.as_mut(),
            _ => None,
        });
    let autoloaded = unit.autoloadable.iter_mut().map(|it| &mut it.1);
    loaded
        .chain(autoloaded)
        .chain(unit.files.iter_mut().map(|it| &mut it.0))
}

/// A copy of `unit` that refers to the files of `sources`.
fn renewed(unit: &FileItems, sources: &Sources) -> Option<FileItems> {
    let mut unit = unit.clone();
    for source in needed(&mut unit) {
        *source = sources.identified(&source.identity)?;
    }
    Some(unit)
}
