//! Which source a name such as `library(lists)` means, and what autoloading finds.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;

use crate::builtins;
use crate::locks::locked;
use crate::program::Key;
use crate::program::terms::{atom, integer, listed, shape};
use crate::source::discover;
pub(crate) use crate::source::names::FileName;
use crate::source::search_paths::SearchPaths;
use crate::source::texts::{Source, Sources};
use crate::syntax::{Atom, Flags, Operators, Reader, Term};

/// The source of these libraries rewrites goals or solves constraints, which our models describe
/// far better than an analysis of it does.
const MODEL_PREFERRED: [&str; 8] = [
    "yall",
    "apply_macros",
    "clpfd",
    "clpz",
    "clpb",
    "clpq",
    "clpr",
    "chr",
];

/// Up to so many names, searching the list of models is quicker than making a table of it.
const MAX_SEARCHES: usize = 1000;

type Arities = smallvec::SmallVec<[usize; 4]>;

#[derive(Clone, Debug)]
pub(crate) struct Found {
    pub source: Arc<Source>,
    /// The search path is set while the program runs, so a file of that name was picked.
    pub guessed: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Libraries {
    /// The folders of `--library`, then those of the project that are libraries.
    folders: Vec<PathBuf>,
    installed: Vec<PathBuf>,
    /// The folders that the options give for each alias.
    aliases: Vec<(Atom, PathBuf)>,
    /// How many names have been looked for among the models.
    searches: AtomicUsize,
    modelled: OnceLock<FxHashMap<Atom, Arities>>,
    /// The folders of the project, from which a relative search path may start.
    bases: Vec<PathBuf>,
    /// The search paths of the roots, and of the files around them.
    declared: [OnceLock<SearchPaths>; 2],
    /// What each name means in each folder.
    found: Mutex<FxHashMap<(FileName, PathBuf), Option<Found>>>,
    /// For each name, the arities that the folders export, each with its library.
    index: OnceLock<FxHashMap<Atom, Vec<(usize, Atom)>>>,
}

impl Libraries {
    pub fn new(
        mut folders: Vec<PathBuf>,
        project: &[PathBuf],
        aliases: Vec<(Atom, PathBuf)>,
    ) -> Self {
        for folder in project {
            if folder.join("pack.pl").is_file() && folder.join("prolog").is_dir() {
                folders.push(folder.join("prolog"));
            } else if folder.ends_with("library") || folder.join("INDEX.pl").is_file() {
                folders.push(folder.clone());
            }
        }
        let indexed = folders
            .iter()
            .filter(|folder| folder.join("INDEX.pl").is_file());
        Self {
            installed: indexed.cloned().collect(),
            folders,
            aliases,
            bases: project.to_vec(),
            ..Self::default()
        }
    }

    /// Whether `source` is a part of an installed library, which is one with an index.
    pub fn install(&self, source: &Source) -> bool {
        let path = source.path();
        path.is_some_and(|path| self.installed.iter().any(|folder| path.starts_with(folder)))
    }
}

impl Sources {
    /// The source that `name` means in a directive of `from`.
    pub fn find(&self, name: &FileName, from: &Arc<Source>) -> Option<Found> {
        if from.is_model() {
            return self.model(&name.path).map(sure);
        }
        let found = self.find_from(name, &from.folder);
        found.filter(|found| !(found.guessed && is(found, from)))
    }

    pub(super) fn find_from(&self, name: &FileName, folder: &Path) -> Option<Found> {
        let key = (name.clone(), folder.to_owned());
        let known = locked(&self.libraries.found).get(&key).cloned();
        known.unwrap_or_else(|| {
            let found = self.search(name, folder);
            locked(&self.libraries.found).insert(key, found.clone());
            found
        })
    }

    /// Every name that has been looked for, with the folder that asked and the answer.
    pub(super) fn lookups(&self) -> Vec<((FileName, PathBuf), Option<Found>)> {
        locked(&self.libraries.found).clone().into_iter().collect()
    }

    /// Whether autoloading finds the same libraries as in `other`.
    pub(super) fn autoloads_as(&self, other: &Self) -> bool {
        self.libraries.installed == other.libraries.installed && self.index() == other.index()
    }

    fn search(&self, name: &FileName, from: &Path) -> Option<Found> {
        let Some(alias) = name.alias else {
            // Prolog systems also look in the working folder, which is often one above.
            let beside = self.file(&from.join(&name.path)).map(sure);
            let above = || {
                let folders = from.ancestors().skip(1);
                let is_within =
                    |folder: &&Path| self.libraries.bases.iter().any(|it| folder.starts_with(it));
                let source = folders
                    .take_while(is_within)
                    .find_map(|it| self.file(&it.join(&name.path)))?;
                Some(Found {
                    source,
                    guessed: true,
                })
            };
            return beside
                .or_else(above)
                .or_else(|| guess(name, &name.path, &self.roots));
        };
        let within = |folder: &PathBuf| self.file(&folder.join(&name.path));
        let mut given = self.libraries.aliases.iter().filter(|it| it.0 == alias);
        if let Some(source) = given.find_map(|it| within(&it.1)) {
            return Some(sure(source));
        }
        let nested = format!("{alias}/{}", name.path);
        let library = self.library(if name.is_library() {
            &name.path
        } else {
            &nested
        });
        if library.as_ref().is_some_and(|source| !source.is_model()) {
            return library.map(sure);
        }
        let is_bundled =
            library.is_some() || name.is_library() && self.has_library(name.library_name());
        let declared = |at: usize, files: &[Arc<Source>]| {
            let all = || SearchPaths::scan(&[&self.roots[..at * self.roots.len()], files].concat());
            let paths = self.libraries.declared[at].get_or_init(all);
            let folders = paths.folders(alias, from, &self.libraries.bases, is_bundled);
            folders.iter().find_map(within).map(sure)
        };
        let guessed =
            |files| guess(name, &nested, files).or_else(|| guess(name, &name.path, files));
        let own = declared(0, &self.roots);
        if is_bundled {
            return own.or(library.map(sure));
        }
        own.or_else(|| guessed(&self.roots))
            .or_else(|| declared(1, self.marked_surroundings()))
            .or_else(|| guessed(self.marked_surroundings()))
    }

    /// Whether the system comes with a library of this name.
    fn has_library(&self, name: &str) -> bool {
        builtins::library(self.dialect, name).is_some()
    }

    fn library(&self, path: &str) -> Option<Arc<Source>> {
        let name = path.strip_suffix(".pl").unwrap_or(path);
        let short = name.strip_prefix("clp/").unwrap_or(name);
        let preferred = MODEL_PREFERRED.contains(&short).then(|| self.model(short));
        let in_folders = || {
            // SWI-Prolog has the subfolder `clp` on its search path, and Ciao finds `name/name.pl`.
            let last = path.rsplit('/').next().unwrap_or(path);
            let places = [
                path.to_owned(),
                format!("clp/{path}"),
                format!("{path}/{last}"),
            ];
            let folders = self.libraries.folders.iter();
            let mut paths =
                folders.flat_map(|folder| places.iter().map(|place| folder.join(place)));
            paths.find_map(|path| self.file(&path))
        };
        // A model says more of the system's own library than an analysis of its source does.
        let is_systems = |source: &Source| !source.is_root && self.libraries.install(source);
        // A file that the user names is reported. Unless its exports are entries, callers must reach it.
        let found = in_folders();
        let preferred = preferred.flatten().filter(|_| {
            found
                .as_ref()
                .is_none_or(|it| !(it.is_root && self.has_entries))
        });
        match preferred.or(found) {
            Some(source) if !is_systems(&source) => Some(source),
            source => self.model(name).or(source),
        }
    }

    /// A function from a name to the arities at which autoloading may find it. It will be asked
    /// about `count` names, which decides whether a table pays.
    pub fn autoloadable_arities(&self, count: usize) -> impl Fn(Atom) -> Arities {
        let libraries = &self.libraries;
        let is_worth_a_table =
            libraries.searches.fetch_add(count, Ordering::Relaxed) + count > MAX_SEARCHES;
        let table = is_worth_a_table.then(|| {
            libraries.modelled.get_or_init(|| {
                let mut table = FxHashMap::<_, Arities>::default();
                for (name, arity) in builtins::modelled() {
                    table.entry(Atom::from(name)).or_default().push(arity);
                }
                table
            })
        });
        let index = self.index();
        move |name| {
            let mut arities = match table {
                Some(table) => table.get(&name).cloned().unwrap_or_default(),
                None => builtins::modelled_arities(&name).collect(),
            };
            arities.extend(
                index
                    .get(&name)
                    .into_iter()
                    .flatten()
                    .map(|export| export.0),
            );
            arities
        }
    }

    /// The library in which autoloading finds a predicate. A model relies on models alone.
    pub fn autoloading(&self, (name, arity): Key, from: &Source) -> Option<Arc<Source>> {
        let exported = (self.index().get(&name).filter(|_| !from.is_model()))
            .and_then(|exports| exports.iter().find(|export| export.0 == arity));
        let real = exported.and_then(|&(_, library)| {
            let name = FileName {
                alias: Some("library".into()),
                path: library.to_string(),
            };
            let found = self.find(&name, self.roots.first()?)?.source;
            found.text().is_ok().then_some(found)
        });
        let model = || self.model(builtins::model_defining(&name, arity)?);
        match real {
            Some(real) if real.is_root || !(real.is_model() || self.libraries.install(&real)) => {
                Some(real)
            }
            real => model().or(real.filter(|real| !real.is_model())),
        }
    }

    fn index(&self) -> &FxHashMap<Atom, Vec<(usize, Atom)>> {
        self.libraries.index.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for folder in self
                .libraries
                .folders
                .iter()
                .chain(&self.declared_libraries())
            {
                let exports = (self.listed_exports(folder)).unwrap_or_else(|| self.exports(folder));
                // SWI-Prolog also autoloads from these.
                let below = ["clp", "unicode"].into_iter().flat_map(|name| {
                    let exports = self
                        .listed_exports(&folder.join(name))
                        .into_iter()
                        .flatten();
                    exports.map(move |(key, file)| (key, format!("{name}/{file}").into()))
                });
                for ((name, arity), library) in exports.into_iter().chain(below) {
                    // A library may export a built-in that it does not define.
                    let model = builtins::model_defining(&name, arity);
                    if builtins::primitive(self.dialect, &name, arity).is_none()
                        && model.is_none_or(|model| !model.starts_with("system/"))
                    {
                        index.entry(name).or_default().push((arity, library));
                    }
                }
            }
            index
        })
    }

    /// The folders that the project's own search paths add to autoloading. One has an index, or a
    /// run makes it.
    fn declared_libraries(&self) -> Vec<PathBuf> {
        let paths = self.libraries.declared[0].get_or_init(|| SearchPaths::scan(&self.roots));
        let bases = &self.libraries.bases;
        let mut folders = paths.folders("library".into(), Path::new(""), bases, false);
        let makes_index = |root: &Arc<Source>| {
            root.text()
                .is_ok_and(|it| it.contains("make_library_index"))
        };
        if !folders.is_empty() && !self.roots.iter().any(makes_index) {
            folders.retain(|folder| folder.join("INDEX.pl").is_file());
        }
        folders.retain(|folder| !self.libraries.folders.contains(folder));
        folders
    }

    fn listed_exports(&self, folder: &Path) -> Option<Vec<(Key, Atom)>> {
        let source = self.file(&folder.join("INDEX.pl"))?;
        let row = |term: Term<'_>| {
            term.is("index", 4).then_some(())?;
            let arity = usize::try_from(integer(term.arg(1))?).ok()?;
            Some(((atom(term.arg(0))?, arity), atom(term.arg(3))?))
        };
        let text = source.text().ok()?;
        let mut reader = Reader::new(text);
        let operators = Operators::default();
        let read = std::iter::from_fn(|| reader.next(&operators, Flags::default())).flatten();
        Some(read.filter_map(|read| row(read.term())).collect())
    }

    fn exports(&self, folder: &Path) -> Vec<(Key, Atom)> {
        let entries = std::fs::read_dir(folder).into_iter().flatten().flatten();
        let mut paths: Vec<_> = entries.map(|entry| entry.path()).collect();
        paths.retain(|path| discover::is_prolog(path));
        paths.sort();
        let mut exports = Vec::new();
        for path in paths {
            if let (Some(source), Some(stem)) = (self.file(&path), path.file_stem()) {
                let library = Atom::from(stem.to_string_lossy().as_ref());
                exports.extend(
                    module_exports(&source)
                        .into_iter()
                        .map(|key| (key, library)),
                );
            }
        }
        // Without an index we only guess at what is autoloaded, and a built-in is likelier.
        exports.retain(|&((name, arity), _)| {
            builtins::signature(self.dialect, &name, arity).is_none()
        });
        exports
    }
}

/// What the `:- module` directive of `source` exports.
fn module_exports(source: &Source) -> Vec<Key> {
    let mut reader = Reader::new(source.text().unwrap_or_default());
    let operators = Operators::default();
    let mut terms = std::iter::from_fn(|| reader.next(&operators, Flags::default())).flatten();
    let exports = terms.find_map(|read| {
        let directive = Some(read.term()).filter(|term| term.is(":-", 1))?.arg(0);
        matches!(shape(directive)?, ("module", 2 | 3)).then_some(())?;
        let exports = listed(directive.arg(1)).into_iter();
        Some(exports.filter_map(|it| Some(it.indicator()?.1)).collect())
    });
    exports.unwrap_or_default()
}

/// The one of `files` whose path ends in `path`. A file that loads `name` itself is not meant.
fn guess(name: &FileName, path: &str, files: &[Arc<Source>]) -> Option<Found> {
    let ends_so = |file: &Path| file.ends_with(path) || file.with_extension("").ends_with(path);
    let loads_it = |source: &Source| {
        let mut lines = source.text().unwrap_or_default().lines();
        let written = format!("({name}");
        name.alias.is_some() && lines.any(|line| line.starts_with(":-") && line.contains(&written))
    };
    let mut matches = files
        .iter()
        .filter(|it| it.path().is_some_and(ends_so) && !loads_it(it));
    match (matches.next(), matches.next()) {
        (Some(source), None) if !path.is_empty() => Some(Found {
            source: source.clone(),
            guessed: true,
        }),
        _ => None,
    }
}

fn sure(source: Arc<Source>) -> Found {
    Found {
        source,
        guessed: false,
    }
}

fn is(found: &Found, source: &Arc<Source>) -> bool {
    Arc::ptr_eq(&found.source, source)
}
