//! The texts of a project: each is found, read and decoded once, by whichever thread needs it first.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins;
use crate::lower::header::Header;
use crate::program::LoadError;
use crate::source::Input;
use crate::source::discover::{self, FileLocation};
use crate::source::libraries::Libraries;

/// The largest file that is read.
const MAX_BYTES: u64 = 256 << 20;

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
    /// The paths name it.
    pub is_root: bool,
    text: OnceLock<Result<String, String>>,
    pub header: OnceLock<Header>,
}

impl Source {
    fn new(identity: Identity, name: String, folder: PathBuf, is_root: bool) -> Self {
        Self {
            identity,
            name,
            folder,
            is_root,
            text: OnceLock::new(),
            header: OnceLock::new(),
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

    /// The text, which is only copied if something else still holds the source.
    pub fn into_text(self: Arc<Self>) -> String {
        match Arc::try_unwrap(self) {
            Ok(source) => source
                .text
                .into_inner()
                .and_then(Result::ok)
                .unwrap_or_default(),
            Err(shared) => shared.text().unwrap_or_default().to_owned(),
        }
    }

    pub fn text(&self) -> Result<&str, LoadError> {
        let text = self.text.get_or_init(|| {
            let bytes = read(self.path().unwrap_or(&self.folder));
            decode(bytes.map_err(|error| discover::cause(&error))?)
        });
        text.as_deref().map_err(|cause| LoadError::Unreadable {
            path: self.name.clone(),
            cause: cause.clone(),
        })
    }
}

fn read(path: &Path) -> std::io::Result<Vec<u8>> {
    let file = std::fs::File::open(path)?;
    let size = file.metadata()?.len();
    if size > MAX_BYTES {
        return Err(std::io::Error::other(too_large()));
    }
    let mut bytes = Vec::with_capacity(size as usize + 1);
    file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    crate::syntax::decode(bytes).map_err(|error| error.to_string())
}

fn too_large() -> String {
    format!("it is past the limit of {} megabytes", MAX_BYTES >> 20)
}

/// A table that threads fill with values that do not depend on who comes first.
pub(crate) fn locked<T>(table: &Mutex<T>) -> MutexGuard<'_, T> {
    table.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Debug, Default)]
pub(crate) struct Sources {
    /// What the paths name, in order and each once.
    pub roots: Vec<Arc<Source>>,
    pub libraries: Libraries,
    /// The folders that the user has named, after which other files are shown.
    landmarks: Vec<FileLocation>,
    known: Mutex<FxHashMap<Identity, Arc<Source>>>,
}

impl Sources {
    pub fn new(
        inputs: &[Input],
        libraries: &[PathBuf],
        skipped: &mut Vec<LoadError>,
    ) -> Result<Self, LoadError> {
        let mut sources = Self::default();
        let mut folders = Vec::new();
        let mut roots = Vec::new();
        for (index, input) in inputs.iter().enumerate() {
            match input {
                Input::Text { name, bytes } => {
                    let root = Source::new(Identity::Text(index), name.clone(), ".".into(), true);
                    root.text.get_or_init(|| decode(bytes.clone()));
                    roots.push(root);
                }
                Input::Path(path) => {
                    let Ok(location) = FileLocation::of(path).map_err(|error| skipped.push(error))
                    else {
                        continue;
                    };
                    if location.real.is_dir() {
                        let files = discover::files_below(&location, skipped);
                        roots.extend(files.into_iter().map(root));
                        folders.push(location.real.clone());
                        sources.landmarks.push(location);
                    } else {
                        sources.add_landmark_above(&location);
                        roots.push(root(location));
                    }
                }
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
        for path in libraries {
            let location = FileLocation::of(path)?;
            if !location.real.is_dir() {
                let error = std::io::Error::other("a library must be a folder");
                return Err(discover::unreadable(path, &error));
            }
            given.push(location.real.clone());
            sources.landmarks.push(location);
        }
        sources.libraries = Libraries::new(given, &folders);
        Ok(sources)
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

    fn new_file(&self, path: &Path) -> Option<Arc<Source>> {
        let real = path.is_file().then(|| path.canonicalize().ok())??;
        let identity = Identity::File(real.clone());
        let mut known = locked(&self.known);
        let source = known.entry(identity.clone()).or_insert_with(|| {
            let folder = real.parent().unwrap_or(&real).to_owned();
            Arc::new(Source::new(identity, self.show(&real), folder, false))
        });
        Some(source.clone())
    }

    fn show(&self, real: &Path) -> String {
        let below =
            |folder: &FileLocation| Some(folder.show(real.strip_prefix(&folder.real).ok()?));
        let shown = (self.landmarks.iter().find_map(below))
            .or_else(|| below(&FileLocation::of(Path::new(".")).ok()?));
        shown.as_deref().unwrap_or(real).display().to_string()
    }

    /// Our own model of `library(name)`.
    pub fn model(&self, name: &str) -> Option<Arc<Source>> {
        let text = builtins::model(name)?;
        let identity = Identity::Model(name.to_owned());
        let mut known = locked(&self.known);
        let source = known.entry(identity.clone()).or_insert_with(|| {
            let source = Source::new(identity, format!("library({name})"), PathBuf::new(), false);
            source.text.get_or_init(|| Ok(text.to_owned()));
            Arc::new(source)
        });
        Some(source.clone())
    }
}

fn root(file: FileLocation) -> Source {
    let name = file.shown.display().to_string();
    let folder = file.real.parent().unwrap_or(&file.real).to_owned();
    Source::new(Identity::File(file.real), name, folder, true)
}
