//! What the options and the project's own files say of how it is put together.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use crate::program::{LoadError, Role};
use crate::source::LoadOptions;
use crate::source::names::FileName;
use crate::source::texts::{Source, Sources};

/// A line of a `.gitignore`, which starts from the project's root.
#[derive(Debug)]
struct PathPattern {
    written: String,
    matcher: Gitignore,
}

impl PartialEq for PathPattern {
    fn eq(&self, other: &Self) -> bool {
        self.written == other.written
    }
}

impl PathPattern {
    fn new(glob: &str) -> Result<Self, LoadError> {
        let mut builder = GitignoreBuilder::new("");
        let line = glob.strip_prefix('.').filter(|rest| rest.starts_with('/'));
        let matcher = (builder.add_line(None, line.unwrap_or(glob))).and_then(|it| it.build());
        Ok(Self {
            written: glob.into(),
            matcher: matcher.map_err(|error| LoadError::MalformedGlob {
                glob: glob.into(),
                cause: error.to_string(),
            })?,
        })
    }

    fn covers(&self, path: &Path) -> bool {
        path.is_relative() && (self.matcher.matched_path_or_any_parents(path, false)).is_ignore()
    }
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct FileSettings {
    /// The real folder of the project.
    root: PathBuf,
    roles: Vec<(PathPattern, Role)>,
    loads: Vec<(PathPattern, PathPattern)>,
    /// The folders that `.gitmodules` lists.
    submodules: Vec<PathBuf>,
}

impl FileSettings {
    pub fn new(options: &LoadOptions, root: PathBuf) -> Result<Self, LoadError> {
        let role = |(glob, role): &(String, Role)| Ok((PathPattern::new(glob)?, *role));
        let load = |(loader, loaded): &(String, String)| {
            Ok((PathPattern::new(loader)?, PathPattern::new(loaded)?))
        };
        let listing = root.join(".gitmodules");
        let listing = listing.is_file().then(|| super::disk::read(&listing).ok());
        let submodule = |line: &str| {
            let (key, value) = line.split_once('=')?;
            (key.trim() == "path").then(|| root.join(value.trim()))
        };
        let listing = listing.flatten().unwrap_or_default().text;
        Ok(Self {
            roles: options.roles.iter().map(role).collect::<Result<_, _>>()?,
            loads: options.loads.iter().map(load).collect::<Result<_, _>>()?,
            submodules: listing.lines().filter_map(submodule).collect(),
            root,
        })
    }
}

impl Sources {
    /// The way from the project's root to `source`.
    pub fn path_in_project<'a>(&self, source: &'a Source) -> &'a Path {
        let real = source.path().unwrap_or(Path::new(&source.name));
        real.strip_prefix(&self.settings.root).unwrap_or(real)
    }

    /// The role that the options give to `source`. Of several patterns, the longest counts.
    pub fn given_role(&self, source: &Source) -> Option<Role> {
        let path = self.path_in_project(source);
        let matching = self.settings.roles.iter().filter(|it| it.0.covers(path));
        let longest = matching.max_by_key(|it| it.0.written.len());
        longest.filter(|_| !source.is_model()).map(|it| it.1)
    }

    /// The files that the options say `source` loads.
    pub fn given_loads(&self, source: &Arc<Source>) -> Vec<Arc<Source>> {
        let path = self.path_in_project(source);
        let mut found = Vec::new();
        for (_, loaded) in (self.settings.loads.iter()).filter(|it| it.0.covers(path)) {
            let files = self.roots.iter().chain(self.surroundings());
            let files = files.filter(|it| !Arc::ptr_eq(it, source) && !source.is_model());
            found.extend((files.filter(|it| loaded.covers(self.path_in_project(it)))).cloned());
        }
        found
    }

    /// Whether a `.gitignore` lists the file that `name` means in a directive of `from`. Such a
    /// file is made by a build or by each user.
    pub fn is_ignored(&self, name: &FileName, from: &Source) -> bool {
        let path = joined(name, from);
        let folders = path
            .ancestors()
            .skip(1)
            .take_while(|it| it.starts_with(&self.settings.root));
        let listings = folders
            .map(|it| it.join(".gitignore"))
            .filter(|it| it.is_file());
        name.alias.is_none()
            && self.settings.root.is_absolute()
            && listings.map(|it| Gitignore::new(it).0).any(|listing| {
                let spellings = [path.clone(), path.with_extension("pl")];
                spellings
                    .iter()
                    .any(|it| listing.matched_path_or_any_parents(it, false).is_ignore())
            })
    }

    /// Whether `name`, in a directive of `from`, leads into a submodule of the repository.
    pub fn is_in_submodule(&self, name: &FileName, from: &Source) -> bool {
        let path = joined(name, from);
        name.alias.is_none()
            && self
                .settings
                .submodules
                .iter()
                .any(|it| path.starts_with(it))
    }
}

/// Where a relative `name` leads from `from`, whether or not anything is there.
fn joined(name: &FileName, from: &Source) -> PathBuf {
    let mut path = from.folder.clone();
    for part in Path::new(&name.path).components() {
        match part {
            Component::ParentDir => drop(path.pop()),
            Component::CurDir => {}
            other => path.push(other),
        }
    }
    path
}
