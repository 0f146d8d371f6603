//! The file system, with unsaved text laid over it.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::program::LoadError;
use crate::syntax::Decoded;

/// The largest source that is read.
pub(crate) const MAX_BYTES: u64 = 256 << 20;

/// The texts that stand in for files, by real path.
#[derive(Debug, Default)]
pub(crate) struct Overlays(BTreeMap<PathBuf, Arc<str>>);

impl Overlays {
    pub fn new(overlays: &[(PathBuf, Arc<str>)]) -> Self {
        let real = |(path, text): &(PathBuf, Arc<str>)| Some((future_path(path)?, text.clone()));
        Self(overlays.iter().filter_map(real).collect())
    }

    /// The real path of `path`, if a text is laid over it.
    pub fn covering(&self, path: &Path) -> Option<PathBuf> {
        if self.0.is_empty() {
            return None;
        }
        future_path(path).filter(|real| self.0.contains_key(real))
    }

    pub fn text(&self, real: &Path) -> Option<&Arc<str>> {
        self.0.get(real)
    }

    /// The covered files that are not on the disk.
    pub fn unsaved(&self) -> impl Iterator<Item = &Path> {
        self.0
            .keys()
            .map(PathBuf::as_path)
            .filter(|it| !it.exists())
    }
}

/// The real path that `path` has, or will have once it is saved.
fn future_path(path: &Path) -> Option<PathBuf> {
    let absolute = std::path::absolute(path).ok()?;
    absolute.ancestors().find_map(|ancestor| {
        let mut real = ancestor.canonicalize().ok()?;
        real.extend(absolute.strip_prefix(ancestor).ok()?);
        Some(real)
    })
}

/// The text of a file, or why it has none.
pub(crate) fn read(path: &Path) -> Result<Decoded, String> {
    let bytes = || {
        let file = std::fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size > MAX_BYTES {
            return Err(std::io::Error::other(too_large()));
        }
        let mut bytes = Vec::with_capacity(size as usize + 1);
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    decode(bytes().map_err(|error| cause(&error))?)
}

pub(super) fn decode(bytes: Vec<u8>) -> Result<Decoded, String> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large());
    }
    crate::syntax::decode(bytes).map_err(|error| error.to_string())
}

/// Text that is decoded already. The mark in front keeps `:- encoding` from decoding it again.
pub(super) fn decode_text(text: &str) -> Result<Decoded, String> {
    decode(
        ["\u{feff}", text.trim_start_matches('\u{feff}')]
            .concat()
            .into_bytes(),
    )
}

fn too_large() -> String {
    format!("it is past the limit of {} megabytes", MAX_BYTES >> 20)
}

pub(super) fn unreadable(path: &Path, error: &std::io::Error) -> LoadError {
    LoadError::Unreadable {
        path: path.display().to_string(),
        cause: cause(error),
    }
}

/// An error of the system in words, without its number.
fn cause(error: &std::io::Error) -> String {
    let text = error.to_string();
    let words = text.split(" (os error").next().unwrap_or(&text);
    words.to_lowercase()
}
