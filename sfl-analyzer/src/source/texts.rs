//! The texts of a project: each is found, read and decoded once, by whichever thread needs it first.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{self, Dialect};
use crate::locks::locked;
use crate::program::LoadError;
use crate::source::discover::{self, Exclusions, FileLocation};
use crate::source::disk::{self, Overlays};
use crate::source::libraries::Libraries;
use crate::source::search_paths::SearchPaths;
use crate::source::settings::FileSettings;
use crate::source::{Input, LoadOptions, surroundings};
use crate::syntax::Decoded;

/// What tells sources apart. It says nothing of their order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    File(PathBuf),
    /// The position of a text among the inputs.
    Text(usize),
    Model(String),
}

#[derive(Debug)]
pub(crate) struct Source {
    pub identity: Identity,
    /// As it is shown to the user.
    pub name: String,
    /// Where its relative names start from.
    pub folder: PathBuf,
    /// The inputs name it, or a folder that it is in.
    pub is_root: bool,
    /// An input is this source itself.
    pub is_named: bool,
    /// A pattern of the options matches it, so it is not reported even if a root loads it.
    pub is_excluded: bool,
    text: OnceLock<Result<Decoded, String>>,
    /// Those that its text declares.
    pub(super) search_paths: OnceLock<SearchPaths>,
}

impl Source {
    fn new(identity: Identity, name: String, folder: PathBuf, is_root: bool) -> Self {
        Self {
            name,
            folder,
            is_root,
            is_named: matches!(identity, Identity::Text(_)),
            identity,
            is_excluded: false,
            text: OnceLock::new(),
            search_paths: OnceLock::new(),
        }
    }

    pub fn path(&self) -> Option<&Path> {
        match &self.identity {
            Identity::File(path) => Some(path),
            _ => None,
        }
    }

    pub fn is_model(&self) -> bool {
        matches!(self.identity, Identity::Model(_))
    }

    /// A key for tables, which is cheap and the same for the same source.
    pub fn address(self: &Arc<Self>) -> usize {
        Arc::as_ptr(self).addr()
    }

    /// Whether its text has been asked for.
    pub(super) fn is_read(&self) -> bool {
        self.text.get().is_some()
    }

    /// A stand-in that only says which source this is.
    pub fn without_text(&self) -> Arc<Self> {
        Arc::new(Self::new(
            self.identity.clone(),
            String::new(),
            PathBuf::new(),
            false,
        ))
    }

    /// The text, which is only copied if something else still holds the source.
    pub fn into_text(self: Arc<Self>) -> String {
        match Arc::try_unwrap(self) {
            Ok(source) => {
                source
                    .text
                    .into_inner()
                    .and_then(Result::ok)
                    .unwrap_or_default()
                    .text
            }
            Err(shared) => shared.text().unwrap_or_default().to_owned(),
        }
    }

    /// Whether its text has been read, in an encoding that is only a guess.
    pub fn is_encoding_guessed(&self) -> bool {
        matches!(self.text.get(), Some(Ok(decoded)) if decoded.is_guessed)
    }

    pub fn text(&self) -> Result<&str, LoadError> {
        let text = self
            .text
            .get_or_init(|| disk::read(self.path().unwrap_or(&self.folder)));
        text.as_ref()
            .map(|it| it.text.as_str())
            .map_err(|cause| LoadError::Unreadable {
                path: self.name.clone(),
                cause: cause.clone(),
            })
    }
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    /// What the inputs name, in order and each once.
    pub roots: Vec<Arc<Source>>,
    pub libraries: Libraries,
    /// The system that the options name.
    pub dialect: Option<Dialect>,
    /// Goals replace the default entries.
    pub has_entries: bool,
    /// The folders that the user has named. A file below one is shown by way of it.
    landmarks: Vec<FileLocation>,
    overlays: Overlays,
    exclusions: Option<Exclusions>,
    /// The folder of the whole project and how to walk it, if the inputs are only a part of it.
    pub(super) enclosing: Option<(PathBuf, Exclusions)>,
    /// Where no project is marked: the folders of the files that the inputs name.
    pub(super) neighbourhoods: Vec<PathBuf>,
    pub(super) settings: FileSettings,
    /// The real folders that the inputs name.
    input_folders: Vec<PathBuf>,
    pub(super) surroundings: OnceLock<Vec<Arc<Source>>>,
    pub(super) known: Mutex<FxHashMap<Identity, Arc<Source>>>,
}

impl Sources {
    pub fn new(
        inputs: &[Input],
        options: &LoadOptions,
        skipped: &mut Vec<LoadError>,
    ) -> Result<Self, LoadError> {
        let mut sources = Self {
            dialect: options.dialect,
            has_entries: !options.entries.is_empty(),
            overlays: Overlays::new(&options.overlays),
            ..Self::default()
        };
        let root = options.root.as_deref().map(FileLocation::of).transpose()?;
        let mut folders = Vec::new();
        let mut roots = Vec::new();
        for (index, input) in inputs.iter().enumerate() {
            match input {
                Input::Text { name, bytes } => {
                    let text = Source::new(Identity::Text(index), name.clone(), ".".into(), true);
                    text.text.get_or_init(|| disk::decode(bytes.clone()));
                    roots.push(text);
                }
                Input::Path(path) => match sources.locate(path) {
                    Err(error) => skipped.push(error),
                    Ok(folder) if folder.real.is_dir() => {
                        let bases = match &root {
                            Some(root) => vec![root.real.clone()],
                            None => Path::new(".").canonicalize().into_iter().collect(),
                        };
                        let exclusions =
                            Exclusions::new(options, [bases, vec![folder.real.clone()]].concat())?;
                        let files = sources.files_below(&folder, &exclusions, skipped);
                        roots.extend(files.into_iter().map(|file| sources.source(file, true)));
                        sources.exclusions.get_or_insert(exclusions);
                        folders.push(folder.real.clone());
                        sources.landmarks.push(folder);
                    }
                    Ok(file) => {
                        sources.add_landmark_above(&file);
                        roots.push(Source {
                            is_named: true,
                            ..sources.source(file, true)
                        });
                    }
                },
            }
        }
        if let (true, Some(Input::Path(path))) = (roots.is_empty(), inputs.first()) {
            let path = path.display().to_string();
            return Err(skipped
                .first()
                .cloned()
                .unwrap_or(LoadError::NoSource { path }));
        }
        let mut seen = FxHashSet::default();
        roots.retain(|root| seen.insert(root.identity.clone()));
        sources.roots = roots.into_iter().map(Arc::new).collect();
        let known = sources.roots.iter();
        sources.known = Mutex::new(known.map(|it| (it.identity.clone(), it.clone())).collect());

        let mut given = Vec::new();
        for path in &options.libraries {
            given.push(sources.add_folder(path, "a library must be a folder")?);
        }
        let mut aliases = Vec::new();
        for (alias, path) in &options.aliases {
            let folder = sources.add_folder(path, "an alias must stand for a folder")?;
            aliases.push((alias.as_str().into(), folder));
        }
        let first = sources.roots.iter().find(|root| root.path().is_some());
        let start = folders.first().or(first.map(|root| &root.folder));
        let root = root
            .map(|root| root.real)
            .or_else(|| surroundings::project_folder(start?));
        let top = root.as_ref().or(start).cloned().unwrap_or_default();
        sources.settings = FileSettings::new(options, top)?;
        sources.input_folders.clone_from(&folders);
        if root.is_none() {
            let named = sources
                .roots
                .iter()
                .filter(|it| it.is_named && it.path().is_some());
            sources.neighbourhoods = named.map(|it| it.folder.clone()).collect();
        }
        if let Some(root) = root.filter(|root| !folders.iter().any(|it| root.starts_with(it))) {
            let options = LoadOptions {
                gitignore: true,
                ..options.clone()
            };
            sources.enclosing =
                Some((root.clone(), Exclusions::new(&options, vec![root.clone()])?));
            folders.push(root);
        }
        let is_pack = |root: &&Arc<Source>| root.path().is_some_and(|it| it.ends_with("pack.pl"));
        let packs = sources
            .roots
            .iter()
            .filter(is_pack)
            .map(|root| root.folder.clone());
        folders.extend(
            packs
                .filter(|pack| !folders.contains(pack))
                .collect::<Vec<_>>(),
        );
        sources.libraries = Libraries::new(given, &folders, aliases);
        Ok(sources)
    }

    /// The names of the folders between the one that an input names and `source`.
    pub fn folders_above(&self, source: &Source) -> Vec<String> {
        let below = (self.input_folders.iter()).find_map(|it| source.folder.strip_prefix(it).ok());
        let names = below.into_iter().flatten();
        names
            .map(|it| it.to_string_lossy().to_lowercase())
            .collect()
    }

    /// Whether an editor's text stands in for the file.
    pub fn is_overlaid(&self, source: &Source) -> bool {
        source
            .path()
            .is_some_and(|it| self.overlays.text(it).is_some())
    }

    fn locate(&self, path: &Path) -> Result<FileLocation, LoadError> {
        match self.overlays.covering(path) {
            Some(real) => Ok(FileLocation {
                shown: path.to_owned(),
                real,
            }),
            None => FileLocation::of(path),
        }
    }

    /// The files in and below `folder`, with those that are not saved yet.
    fn files_below(
        &self,
        folder: &FileLocation,
        exclusions: &Exclusions,
        skipped: &mut Vec<LoadError>,
    ) -> Vec<FileLocation> {
        let mut files = discover::files_below(folder, exclusions, skipped);
        for real in self.overlays.unsaved() {
            if let Ok(below) = real.strip_prefix(&folder.real)
                && discover::is_prolog(real)
                && !exclusions.cover(real, false)
            {
                let (shown, real) = (folder.show(below), real.to_owned());
                let at = files.partition_point(|file| file.shown < shown);
                files.insert(at, FileLocation { shown, real });
            }
        }
        files
    }

    fn source(&self, file: FileLocation, is_root: bool) -> Source {
        let name = file.shown.display().to_string();
        let folder = file.real.parent().unwrap_or(&file.real).to_owned();
        let overlay = self.overlays.text(&file.real);
        let is_excluded = !is_root
            && self
                .exclusions
                .as_ref()
                .is_some_and(|it| it.cover(&file.real, false));
        let source = Source {
            is_excluded,
            ..Source::new(Identity::File(file.real), name, folder, is_root)
        };
        if let Some(text) = overlay {
            source.text.get_or_init(|| disk::decode_text(text));
        }
        source
    }

    /// The real path of a folder that an option names.
    fn add_folder(&mut self, path: &Path, refusal: &str) -> Result<PathBuf, LoadError> {
        let location = FileLocation::of(path)?;
        if !location.real.is_dir() {
            return Err(disk::unreadable(path, &std::io::Error::other(refusal)));
        }
        self.landmarks.push(location.clone());
        Ok(location.real)
    }

    fn add_landmark_above(&mut self, file: &FileLocation) {
        if let (Some(shown), Some(real)) = (file.shown.parent(), file.real.parent())
            && self.landmarks.last().is_none_or(|last| last.real != real)
            && !file.shown.is_symlink()
        {
            self.landmarks.push(FileLocation {
                shown: shown.to_owned(),
                real: real.to_owned(),
            });
        }
    }

    /// The file at `path`, with or without an ending.
    pub fn file(&self, path: &Path) -> Option<Arc<Source>> {
        let with_endings = discover::EXTENSIONS.iter().map(|extension| {
            let mut name = path.as_os_str().to_owned();
            name.push(".");
            name.push(extension);
            PathBuf::from(name)
        });
        let exact = discover::is_prolog(path).then(|| path.to_owned());
        let mut candidates = exact
            .into_iter()
            .chain(with_endings)
            .chain([path.to_owned()]);
        candidates.find_map(|candidate| {
            let known = locked(&self.known)
                .get(&Identity::File(candidate.clone()))
                .cloned();
            known.or_else(|| self.new_file(&candidate))
        })
    }

    pub(super) fn new_file(&self, path: &Path) -> Option<Arc<Source>> {
        let on_disk = || path.is_file().then(|| path.canonicalize().ok())?;
        let real = on_disk().or_else(|| self.overlays.covering(path))?;
        let mut known = locked(&self.known);
        let source = known
            .entry(Identity::File(real.clone()))
            .or_insert_with(|| {
                let shown = self.show(&real);
                Arc::new(self.source(FileLocation { shown, real }, false))
            });
        Some(source.clone())
    }

    fn show(&self, real: &Path) -> PathBuf {
        let below =
            |folder: &FileLocation| Some(folder.show(real.strip_prefix(&folder.real).ok()?));
        let shown = (self.landmarks.iter().find_map(below))
            .or_else(|| below(&FileLocation::of(Path::new(".")).ok()?));
        shown.unwrap_or_else(|| real.to_owned())
    }

    /// Our own model of `library(name)`.
    pub fn model(&self, name: &str) -> Option<Arc<Source>> {
        let text = builtins::model(name)?;
        let identity = Identity::Model(name.to_owned());
        let mut known = locked(&self.known);
        let source = known.entry(identity.clone()).or_insert_with(|| {
            let source = Source::new(identity, format!("library({name})"), PathBuf::new(), false);
            source.text.get_or_init(|| Ok(text.to_owned().into()));
            Arc::new(source)
        });
        Some(source.clone())
    }
}
