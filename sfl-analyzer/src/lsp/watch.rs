//! Noticing changes on the disk, which many editors do not tell of.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// A file system's clock may lag by this much.
const CLOCK_LAG: Duration = Duration::from_millis(20);

/// When a file was last written, and its size.
type Stamp = Option<(SystemTime, u64)>;

/// Some files and the folders that hold them, whose stamps change when a file comes or goes.
#[derive(Debug, Default)]
pub(super) struct Watched {
    stamps: Vec<(PathBuf, Stamp)>,
    /// One was written between the start of the reading and its stamp.
    is_stale: bool,
}

impl Watched {
    /// Watches `files`, which were read after `start`, and their folders from `root` down.
    pub fn new<'a>(
        root: &'a Path,
        files: impl Iterator<Item = &'a Path>,
        start: SystemTime,
    ) -> Self {
        let mut paths = BTreeSet::from([root]);
        for file in files {
            paths.insert(file);
            paths.extend(file.ancestors().take_while(|it| it.starts_with(root)));
        }
        let stamped = |path: &Path| (path.to_owned(), stamp(path));
        let stamps: Vec<_> = paths.into_iter().map(stamped).collect();
        let reading = start - CLOCK_LAG..SystemTime::now();
        let is_stale = (stamps.iter().filter_map(|it| it.1)).any(|it| reading.contains(&it.0));
        Self { stamps, is_stale }
    }

    pub fn has_changed(&self) -> bool {
        self.is_stale || self.stamps.iter().any(|(path, old)| stamp(path) != *old)
    }
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
