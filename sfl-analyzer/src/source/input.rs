//! What the loader is given.

use std::path::PathBuf;
use std::sync::Arc;

use crate::builtins::Dialect;
use crate::program::Role;

/// One part of a project.
#[derive(Clone, Debug)]
pub(crate) enum Input {
    /// A file or a folder.
    Path(PathBuf),
    /// The bytes of a source that is no file. What it loads is looked for from the current folder.
    Text { name: String, bytes: Vec<u8> },
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    /// Goals that replace the default entries.
    pub entries: Vec<String>,
    /// The system that the sources are for. With `None`, they decide.
    pub dialect: Option<Dialect>,
    /// Where `library(Name)` is looked for, in order.
    pub libraries: Vec<PathBuf>,
    /// The folders that a search-path alias stands for, in order.
    pub aliases: Vec<(String, PathBuf)>,
    /// The folder of the whole project, of which the inputs may be a part.
    pub root: Option<PathBuf>,
    /// Patterns, as in `.gitignore`, for what the walk of a folder passes over.
    pub excluded: Vec<String>,
    /// The role of the files that match each such pattern.
    pub roles: Vec<(String, Role)>,
    /// The files that match the first pattern load those that match the second.
    pub loads: Vec<(String, String)>,
    /// The walk also passes over what `.gitignore` files list.
    pub gitignore: bool,
    /// Texts that are read in place of files, which need not exist. The last for a path counts.
    pub overlays: Vec<(PathBuf, Arc<str>)>,
}
