//! What the loader is given, and how it refuses.

use std::path::PathBuf;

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
    /// Where `library(Name)` is looked for, in order.
    pub libraries: Vec<PathBuf>,
}

/// Why a project, or one file of it, was not loaded. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LoadError {
    /// A path is missing, or a file is unreadable, is no text or is past a limit.
    #[error("cannot read {path}: {cause}")]
    Unreadable { path: String, cause: String },
    #[error("there is no Prolog file in {path}")]
    NoSource { path: String },
    #[error("the entry `{entry}` is malformed: {cause}")]
    MalformedEntry { entry: String, cause: String },
    #[error("the entry {predicate} is not defined{}", suggestion(near.as_deref()))]
    UndefinedEntry {
        predicate: String,
        near: Option<String>,
    },
}

fn suggestion(near: Option<&str>) -> String {
    near.map_or_else(String::new, |near| format!("; did you mean {near}?"))
}
