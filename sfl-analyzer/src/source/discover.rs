//! Paths to the files that they name.

use std::path::{Path, PathBuf};
use std::{fs, io};

use ignore::WalkBuilder;
use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashSet;

use crate::program::LoadError;
use crate::source::LoadOptions;
use crate::source::disk::unreadable;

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

pub(crate) fn is_prolog(path: &Path) -> bool {
    let extension = path.extension().and_then(|extension| extension.to_str());
    extension.is_some_and(|extension| {
        EXTENSIONS
            .iter()
            .any(|it| extension.eq_ignore_ascii_case(it))
    })
}

/// What the walk of a folder passes over, beside names that start with a dot.
#[derive(Clone, Debug)]
pub(crate) struct Exclusions {
    globs: Gitignore,
    /// The real folders that a pattern with a slash may start from.
    bases: Vec<PathBuf>,
    gitignore: bool,
}

impl Exclusions {
    pub fn new(options: &LoadOptions, bases: Vec<PathBuf>) -> Result<Self, LoadError> {
        let malformed = |error: ignore::Error| match error {
            ignore::Error::Glob { glob, err } => LoadError::MalformedGlob {
                glob: glob.unwrap_or_default(),
                cause: err,
            },
            other => LoadError::MalformedGlob {
                glob: options.excluded.join(" "),
                cause: other.to_string(),
            },
        };
        let mut globs = GitignoreBuilder::new("");
        for glob in &options.excluded {
            let glob = glob
                .strip_prefix('.')
                .filter(|rest| rest.starts_with('/'))
                .unwrap_or(glob);
            globs.add_line(None, glob).map_err(malformed)?;
        }
        Ok(Self {
            globs: globs.build().map_err(malformed)?,
            bases,
            gitignore: options.gitignore,
        })
    }

    /// Whether a pattern matches `real`, or a folder that it is in.
    pub fn cover(&self, real: &Path, is_folder: bool) -> bool {
        let mut relative = self
            .bases
            .iter()
            .filter_map(|base| real.strip_prefix(base).ok());
        !self.globs.is_empty()
            && relative.any(|path| {
                self.globs
                    .matched_path_or_any_parents(path, is_folder)
                    .is_ignore()
            })
    }

    fn walk(&self, folder: &Path) -> ignore::Walk {
        let own = self.clone();
        // Outside a repository, nothing tells how far up the `.gitignore` files still apply.
        let in_repository = folder.ancestors().any(|it| it.join(".git").exists());
        WalkBuilder::new(folder)
            .standard_filters(false)
            .git_ignore(self.gitignore)
            .parents(self.gitignore && in_repository)
            .require_git(in_repository)
            .sort_by_file_name(Ord::cmp)
            .filter_entry(move |entry| {
                let is_folder = entry.file_type().is_some_and(|kind| kind.is_dir());
                !entry.file_name().as_encoded_bytes().starts_with(b".")
                    && !own.cover(entry.path(), is_folder)
            })
            .build()
    }
}

/// The Prolog files below `folder`, sorted by path. What may be or hold one, and cannot be read, is added to `skipped`.
pub(crate) fn files_below(
    folder: &FileLocation,
    exclusions: &Exclusions,
    skipped: &mut Vec<LoadError>,
) -> Vec<FileLocation> {
    let mut files = Vec::new();
    let mut seen = FxHashSet::default();
    // Links are followed last, so that a file with two names is shown under its own.
    let mut starts = vec![folder.clone()];
    while let Some(start) = starts.pop() {
        if seen.contains(&start.real) {
            continue;
        }
        let locate = |real: &Path| FileLocation {
            shown: match real.strip_prefix(&start.real) {
                Ok(below) if below != Path::new("") => start.show(below),
                _ => start.shown.clone(),
            },
            real: real.to_owned(),
        };
        for entry in exclusions.walk(&start.real) {
            let entry = match entry {
                Ok(entry) => entry,
                Err(error) => {
                    let failure = failed_path(&error).zip(error.io_error());
                    skipped.extend(
                        failure.map(|(path, cause)| unreadable(&locate(path).shown, cause)),
                    );
                    continue;
                }
            };
            let found = locate(entry.path());
            let kind = entry.file_type();
            let is_source = is_prolog(&found.shown);
            // Another file is not marked as seen, since a link may give it a Prolog name.
            if (!is_source && kind.is_some_and(|kind| kind.is_file()))
                || !seen.insert(found.real.clone())
            {
                continue;
            }
            if entry.path_is_symlink() {
                match fs::canonicalize(&found.real) {
                    Ok(real) if (is_source || real.is_dir()) && !folder.real.starts_with(&real) => {
                        starts.push(FileLocation { real, ..found });
                    }
                    Err(error) if is_source || may_have_led_to_folder(&found.real) => {
                        skipped.push(broken_link(&found, error));
                    }
                    _ => {}
                }
            } else if is_source && kind.is_some_and(|kind| kind.is_file()) {
                files.push(found);
            } else if is_source && kind.is_some_and(|kind| !kind.is_dir()) {
                skipped.push(unreadable(
                    &found.shown,
                    &io::Error::other("it is no regular file"),
                ));
            }
        }
    }
    files.sort_by(|a, b| a.shown.cmp(&b.shown));
    files
}

/// Neither the link nor its target has an ending.
fn may_have_led_to_folder(link: &Path) -> bool {
    link.extension().is_none() && fs::read_link(link).is_ok_and(|it| it.extension().is_none())
}

fn broken_link(link: &FileLocation, error: io::Error) -> LoadError {
    match fs::read_link(&link.real) {
        Ok(target) if error.kind() != io::ErrorKind::PermissionDenied => LoadError::Unreadable {
            path: link.shown.display().to_string(),
            cause: format!(
                "it is a link to {}, which leads to no file",
                target.display()
            ),
        },
        _ => unreadable(&link.shown, &error),
    }
}

fn failed_path(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => failed_path(err),
        _ => None,
    }
}
