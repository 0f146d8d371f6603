//! Paths to the files that they name.

use std::fs;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use crate::program::LoadError;

/// The endings of Prolog files, in the order in which they are tried for a name without one.
pub(crate) const EXTENSIONS: [&str; 5] = ["pl", "prolog", "pro", "plt", "yap"];

#[derive(Clone, Debug)]
pub(crate) struct FileLocation {
    /// As the user would write it.
    pub shown: PathBuf,
    /// Absolute and without links, so that equal files have equal paths.
    pub real: PathBuf,
}

impl FileLocation {
    pub fn of(path: &Path) -> Result<Self, LoadError> {
        // A pipe such as `/dev/stdin` exists but has no real path.
        let real = fs::canonicalize(path)
            .or_else(|_| fs::metadata(path).map(|_| path.to_owned()))
            .map_err(|error| unreadable(path, &error))?;
        Ok(Self {
            shown: path.to_owned(),
            real,
        })
    }

    /// Where `relative` is shown when it is below this folder.
    pub fn show(&self, relative: &Path) -> PathBuf {
        if self.shown == Path::new(".") {
            relative.to_owned()
        } else {
            self.shown.join(relative)
        }
    }
}

pub(crate) fn unreadable(path: &Path, error: &std::io::Error) -> LoadError {
    LoadError::Unreadable {
        path: path.display().to_string(),
        cause: cause(error),
    }
}

/// An error of the system in words, without its number.
pub(crate) fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or(&text);
    words.to_lowercase()
}

pub(crate) fn is_prolog(path: &Path) -> bool {
    let extension = path.extension().and_then(|extension| extension.to_str());
    extension.is_some_and(|extension| EXTENSIONS.contains(&extension))
}

/// The Prolog files below `folder`, sorted by path. What cannot be listed is added to `skipped`.
pub(crate) fn files_below(
    folder: &FileLocation,
    skipped: &mut Vec<LoadError>,
) -> Vec<FileLocation> {
    let mut files = Vec::new();
    let mut seen = FxHashSet::default();
    let mut pending = vec![folder.clone()];
    // Links come last, so that a file with two names is shown under its own.
    let mut links = Vec::new();
    while let Some(next) = pending.pop().or_else(|| links.pop()) {
        if !seen.insert(next.real.clone()) {
            continue;
        }
        if !next.real.is_dir() {
            files.push(next);
            continue;
        }
        let entries = fs::read_dir(&next.real).and_then(Iterator::collect::<Result<Vec<_>, _>>);
        let mut entries = entries.unwrap_or_else(|error| {
            skipped.push(unreadable(&next.shown, &error));
            Vec::new()
        });
        entries.sort_by_cached_key(|entry| std::cmp::Reverse(entry.file_name()));
        for entry in entries {
            let name = PathBuf::from(entry.file_name());
            let Ok(kind) = entry.file_type() else {
                continue;
            };
            if name.as_os_str().as_encoded_bytes().starts_with(b".") {
                continue;
            }
            let (shown, real) = (next.show(&name), entry.path());
            if kind.is_dir() {
                pending.push(FileLocation { shown, real });
            } else if kind.is_file() && is_prolog(&name) {
                seen.insert(real.clone());
                files.push(FileLocation { shown, real });
            } else if kind.is_symlink()
                && let Ok(real) = fs::canonicalize(real)
                && (real.is_dir() || real.is_file() && is_prolog(&name))
                && !folder.real.starts_with(&real)
            {
                links.push(FileLocation { shown, real });
            }
        }
    }
    files.sort_by(|a, b| a.shown.cmp(&b.shown));
    files
}
