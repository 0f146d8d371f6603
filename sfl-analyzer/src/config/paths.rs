//! Finding a file above some paths, and naming one path from another.

use std::path::{Component, Path, PathBuf};

/// The folder of `file`, which is `.` for a bare name.
pub(super) fn folder_of(file: &Path) -> &Path {
    let folder = file.parent().filter(|own| !own.as_os_str().is_empty());
    folder.unwrap_or(Path::new("."))
}

/// `path` made absolute, and without links if it exists.
pub(super) fn real(path: &Path) -> PathBuf {
    let real = path.canonicalize().or_else(|_| std::path::absolute(path));
    real.unwrap_or_else(|_| path.to_owned())
}

/// The nearest file called `name` in or above the folder that holds all of `paths`. It is
/// relative if they are, so that messages stay short and equal on every machine.
pub(super) fn nearest(paths: &[PathBuf], name: &str) -> Option<PathBuf> {
    let common = |a: PathBuf, b: PathBuf| {
        let pairs = a.components().zip(b.components());
        pairs.take_while(|(a, b)| a == b).map(|(a, _)| a).collect()
    };
    let start = paths.iter().map(|path| real(path)).reduce(common)?;
    let mut candidates = start.ancestors().map(|folder| folder.join(name));
    let file = candidates.find(|file| file.is_file())?;
    if paths.iter().all(|path| path.is_absolute()) {
        return Some(file);
    }
    Some(relative(&file, &real(Path::new("."))))
}

/// The way from the folder `base` to `path`. Both are absolute.
pub(super) fn relative(path: &Path, base: &Path) -> PathBuf {
    let pairs = path.components().zip(base.components());
    match pairs.take_while(|(a, b)| a == b).count() {
        // They lie on different drives.
        0 => path.to_owned(),
        shared => {
            let up = base.components().skip(shared).map(|_| Component::ParentDir);
            up.chain(path.components().skip(shared)).collect()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_way_leads_up_and_then_down() {
        let way = |path, base| relative(Path::new(path), Path::new(base));
        assert_eq!(way("/a/b/c.pl", "/a"), Path::new("b/c.pl"));
        assert_eq!(way("/a/b/c.pl", "/a/x/y"), Path::new("../../b/c.pl"));
    }
}
