//! How the files of one load differ from those of the load before.

use std::sync::Arc;

use rayon::prelude::*;

use crate::locks::locked;
use crate::source::libraries::Found;
use crate::source::texts::{Identity, Source, Sources};

impl Sources {
    /// The source that has this identity, if it still exists.
    pub fn identified(&self, identity: &Identity) -> Option<Arc<Source>> {
        let known = locked(&self.known).get(identity).cloned();
        known.or_else(|| match identity {
            Identity::File(path) => self.new_file(path),
            Identity::Model(name) => self.model(name),
            Identity::Text(_) => None,
        })
    }

    /// The files whose text has changed, as they were and as they are. `None` if anything else has
    /// changed: which files there are, or which of them a name means.
    pub fn edits_since(&self, old: &Self) -> Option<Vec<(Arc<Source>, Arc<Source>)>> {
        let identities = |sources: &Self| -> Vec<_> {
            sources.roots.iter().map(|it| it.identity.clone()).collect()
        };
        ((self.dialect, self.has_entries) == (old.dialect, old.has_entries)
            && self.settings == old.settings
            && identities(self) == identities(old))
        .then_some(())?;
        let mut read: Vec<_> = locked(&old.known).values().cloned().collect();
        read.retain(|source| source.is_read() && !source.is_model());
        let compare = |old: Arc<Source>| {
            let new = self.identified(&old.identity)?;
            let is_edited = match (old.text(), new.text()) {
                (Ok(old), Ok(new)) => old != new,
                (old, new) => (old == new).then_some(false)?,
            };
            if let Some(paths) = old
                .search_paths
                .get()
                .filter(|_| !is_edited && old.folder == new.folder)
            {
                new.search_paths.get_or_init(|| paths.clone());
            }
            (old.name == new.name).then(|| is_edited.then_some((old, new)))
        };
        let edits: Vec<_> = read.into_par_iter().map(compare).collect::<Option<_>>()?;
        let edits: Vec<_> = edits.into_iter().flatten().collect();

        let meaning =
            |found: Option<Found>| found.map(|it| (it.source.identity.clone(), it.guessed));
        let lookups = old.lookups();
        let is_same = lookups.into_par_iter().all(|((name, folder), found)| {
            meaning(self.find_from(&name, &folder)) == meaning(found)
        });
        (is_same && self.autoloads_as(old)).then_some(edits)
    }
}
