//! The files around those that the inputs name: the rest of their project, and a test's source.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::source::discover::{self, FileLocation};
use crate::source::names::FileName;
use crate::source::texts::{Source, Sources};

/// A folder with more Prolog files than this holds many projects, and not one.
const MAX_PROJECT_FILES: usize = 5000;

/// The nearest folder at or above `folder` that is a pack or a repository.
pub(crate) fn project_folder(folder: &Path) -> Option<PathBuf> {
    let is_top = |folder: &&Path| folder.join("pack.pl").is_file() || folder.join(".git").exists();
    folder.ancestors().find(is_top).map(Path::to_owned)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_alphanumeric() && it != '_')
}

impl Sources {
    /// Whether the inputs lie within a project that has more files.
    pub fn is_part_of_project(&self) -> bool {
        self.enclosing.is_some() || !self.neighbourhoods.is_empty()
    }

    /// The files of the project that the inputs do not name. They are only looked for when a name
    /// or a term cannot be understood without them.
    pub fn surroundings(&self) -> &[Arc<Source>] {
        self.surroundings.get_or_init(|| {
            let Some((real, exclusions)) = self.enclosing.clone() else {
                return self.neighbours();
            };
            let folder = FileLocation {
                shown: real.clone(),
                real,
            };
            let mut files = discover::files_below(&folder, &exclusions, &mut Vec::new());
            if files.len() > MAX_PROJECT_FILES {
                files.clear();
            }
            let sources = files.iter().filter_map(|file| self.file(&file.real));
            sources.filter(|source| !source.is_root).collect()
        })
    }

    /// Whether a file of the project that is not among those `read` may call them. The project is
    /// searched for their names only if the judgement of an `allow` comment waits on that.
    pub fn may_have_other_callers<'a>(
        &self,
        read: impl IntoIterator<Item = &'a Arc<Source>>,
    ) -> bool {
        if !self.is_part_of_project() {
            return false;
        }
        let read = BTreeSet::from_iter(read.into_iter().filter_map(|it| it.path()));
        let text = |source: &'_ Source, has: &dyn Fn(&str) -> bool| source.text().is_ok_and(has);
        if !self
            .roots
            .iter()
            .any(|it| text(it, &|text| text.contains("sfl:")))
        {
            return true;
        }
        let stems = self
            .roots
            .iter()
            .filter_map(|it| it.path()?.file_stem()?.to_str());
        let stems = BTreeSet::from_iter(stems.filter_map(|stem| words(stem).next()));
        let mut others = (self.surroundings().iter())
            .filter(|it| it.path().is_some_and(|path| !read.contains(path)));
        others.any(|it| text(it, &|text| words(text).any(|word| stems.contains(word))))
    }

    /// The files of the project that a name may be guessed to mean: none where no project is marked.
    pub(super) fn marked_surroundings(&self) -> &[Arc<Source>] {
        match self.enclosing {
            Some(_) => self.surroundings(),
            None => &[],
        }
    }

    /// The files beside the named ones, and in the folder above.
    fn neighbours(&self) -> Vec<Arc<Source>> {
        let folders = self
            .neighbourhoods
            .iter()
            .flat_map(|it| it.ancestors().take(2));
        let mut folders: BTreeSet<_> = folders.collect();
        // Its files have nothing to do with each other.
        folders.remove(std::env::temp_dir().as_path());
        let entries = folders
            .into_iter()
            .flat_map(std::fs::read_dir)
            .flatten()
            .flatten();
        let paths = entries
            .map(|it| it.path())
            .filter(|it| discover::is_prolog(it));
        let mut paths: BTreeSet<_> = paths.collect();
        if paths.len() > MAX_PROJECT_FILES {
            paths.clear();
        }
        let sources = paths.iter().filter_map(|path| self.file(path));
        sources.filter(|source| !source.is_root).collect()
    }

    /// The names that the source of a test file may have, the likeliest first. Empty if `file` is
    /// no test, or loads a file of that name itself.
    pub fn subjects_of(&self, file: &Source) -> Vec<FileName> {
        let (Some(path), Ok(text)) = (file.path(), file.text()) else {
            return Vec::new();
        };
        let stem = path
            .file_stem()
            .and_then(|stem| stem.to_str())
            .unwrap_or_default();
        let suffixes = ["_tests", "_test", "-tests", "-test", ".test"];
        let bare = (suffixes.iter().find_map(|it| stem.strip_suffix(it))).or_else(|| {
            ["test_", "test-", "tests_"]
                .iter()
                .find_map(|it| stem.strip_prefix(it))
        });
        let is_plt = path.extension().is_some_and(|it| it == "plt");
        if !file.is_root || !(is_plt || bare.is_some() && text.contains("begin_tests(")) {
            return Vec::new();
        }
        let stem = bare.unwrap_or(stem);
        let loads_it = |line: &str| {
            let line = line.trim_start().trim_start_matches(":-").trim_start();
            let loads = [
                "use_module",
                "ensure_loaded",
                "consult",
                "include",
                "load_files",
                "[",
            ];
            loads.iter().any(|it| line.starts_with(it)) && line.contains(stem)
        };
        if text
            .lines()
            .filter(|line| line.starts_with(":-"))
            .any(loads_it)
        {
            return Vec::new();
        }
        let folders = ["", "../", "../src/", "../prolog/"].iter();
        let names = folders.map(|folder| FileName {
            alias: None,
            path: format!("{folder}{stem}.pl"),
        });
        names.collect()
    }
}
