//! Noticing changes on the disk, which many editors do not tell of.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::config::FILE_NAME;
use crate::source::discover::is_prolog;

/// A file system's clock may lag by this much.
const CLOCK_LAG: Duration = Duration::from_millis(20);

#[derive(Debug, PartialEq, Eq)]
enum DiskStamp {
    Missing,
    /// When it was last written, and its size.
    File(Option<SystemTime>, u64),
    /// What it holds that a project may read. Its time would change with each swap file.
    Folder(BTreeSet<PathBuf>),
}

/// Some files, and the folders that hold them.
#[derive(Debug, Default)]
pub(super) struct Watched {
    stamps: Vec<(PathBuf, DiskStamp)>,
    /// One was written between the start of the reading and its stamp.
    is_stale: bool,
}

impl Watched {
    /// Watches `files`, which were read after `start`, and their folders from `root` down. Saving
    /// an open file changes nothing.
    pub fn new<'a>(
        root: &'a Path,
        files: impl Iterator<Item = &'a Path>,
        is_open: impl Fn(&Path) -> bool,
        start: SystemTime,
    ) -> Self {
        let mut paths = BTreeSet::from([root]);
        for file in files {
            paths.insert(file);
            paths.extend(file.ancestors().take_while(|it| it.starts_with(root)));
        }
        paths.retain(|path| !is_open(path));
        let stamps = Vec::from_iter(paths.iter().map(|&path| (path.to_owned(), stamp(path))));
        let reading = start - CLOCK_LAG..SystemTime::now();
        let mut times = (paths.iter()).filter_map(|path| path.metadata().ok()?.modified().ok());
        let is_stale = times.any(|time| reading.contains(&time));
        Self { stamps, is_stale }
    }

    pub fn has_changed(&self) -> bool {
        self.is_stale || self.stamps.iter().any(|(path, old)| stamp(path) != *old)
    }
}

fn stamp(path: &Path) -> DiskStamp {
    let Ok(metadata) = path.metadata() else {
        return DiskStamp::Missing;
    };
    if !metadata.is_dir() {
        return DiskStamp::File(metadata.modified().ok(), metadata.len());
    }
    let entries = path.read_dir().into_iter().flatten().flatten();
    let read = entries.filter_map(|entry| {
        let (path, is_folder) = (entry.path(), entry.file_type().ok()?.is_dir());
        (is_folder || is_prolog(&path) || path.ends_with(FILE_NAME)).then_some(path)
    });
    DiskStamp::Folder(read.collect())
}
