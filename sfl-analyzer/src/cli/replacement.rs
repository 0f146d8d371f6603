//! The one way in which sfl writes a file: whole or not at all, only over a file of the same
//! kind, and only after a run that read all its sources.
//!
//! The new text goes to a temporary file in the same folder, which then takes the old one's name.
//! So a symbolic link stays and its target changes, while another hard link keeps the old text.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::Report;

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// A file that may be replaced, or a free name.
#[derive(Debug)]
pub(super) struct Replacement {
    /// As the user wrote it.
    shown: PathBuf,
    /// Where symbolic links lead.
    target: PathBuf,
    old: Option<Vec<u8>>,
}

impl Replacement {
    /// Changes nothing yet. If there is a file, `judge` is given its path and its bytes, and says
    /// why it is of another kind.
    pub fn prepare(
        path: &Path,
        judge: impl FnOnce(&Path, &[u8]) -> Result<(), String>,
    ) -> Result<Self, String> {
        let prepared = follow_links(path).and_then(|target| {
            let old = read_writable(&target)?;
            match &old {
                Some(bytes) => judge(&target, bytes).map_err(io::Error::other)?,
                None => _ = fs::metadata(folder_of(&target))?,
            }
            let shown = path.to_owned();
            Ok(Self { shown, target, old })
        });
        prepared.map_err(|error| refusal(path, &error))
    }

    /// Puts `bytes`, which were made from `report`, in the file's place.
    pub fn commit(self, report: &Report, bytes: &[u8]) -> Result<(), String> {
        let written = match report.skipped() {
            [] => self.write(bytes),
            _ => Err(io::Error::other("not every source was read")),
        };
        written.map_err(|error| refusal(&self.shown, &error))
    }

    fn write(&self, bytes: &[u8]) -> io::Result<()> {
        // Unlike tempfile's own files, this one has the permissions of any new file.
        let mut new = (tempfile::Builder::new().prefix(".sfl-"))
            .make_in(folder_of(&self.target), |path| File::create_new(path))?;
        if let Ok(old) = fs::metadata(&self.target) {
            inherit_access(new.as_file(), &old)?;
        }
        new.as_file_mut().write_all(bytes)?;
        new.as_file().sync_all()?;
        if read_writable(&self.target)? != self.old {
            return Err(io::Error::other("it has changed while sfl ran"));
        }
        new.persist(&self.target)?;
        Ok(())
    }
}

fn refusal(path: &Path, error: &io::Error) -> String {
    let path = path.display();
    format!("cannot write {path}, which is left as it was: {error}")
}

fn folder_of(file: &Path) -> &Path {
    let folder = file.parent().filter(|path| !path.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// The target need not exist.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("its links form a loop"))
}

/// `None` if there is no file. To rename needs only the folder's permission, so the file's is
/// asked for here.
fn read_writable(path: &Path) -> io::Result<Option<Vec<u8>>> {
    match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        Err(error) => Err(error),
        Ok(found) if !found.is_file() => Err(io::Error::other("it is no ordinary file")),
        Ok(found) if found.permissions().readonly() => Err(io::Error::other("it is read-only")),
        Ok(_) => {
            let mut file = OpenOptions::new().read(true).write(true).open(path)?;
            let mut bytes = Vec::new();
            file.read_to_end(&mut bytes)?;
            Ok(Some(bytes))
        }
    }
}

fn inherit_access(new: &File, old: &Metadata) -> io::Result<()> {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only the superuser may give a file away, and only a member may choose its group.
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    new.set_permissions(old.permissions())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_was_written_during_the_run_is_kept() {
        for before in [None, Some("old")] {
            let folder = tempfile::tempdir().unwrap();
            let path = folder.path().join("file");
            if let Some(text) = before {
                fs::write(&path, text).unwrap();
            }
            let replacement = Replacement::prepare(&path, |_, _| Ok(())).unwrap();
            fs::write(&path, "edited").unwrap();
            let error = replacement.write(b"new").unwrap_err();
            assert!(error.to_string().contains("has changed"), "{error}");
            assert_eq!(fs::read_to_string(&path).unwrap(), "edited");
            assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
        }
    }
}
