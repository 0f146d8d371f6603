//! How the loader refuses a project or a file.

/// Why a project, or one file of it, was not loaded. The message names the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum LoadError {
    /// A path is missing, or a file is unreadable, is no text or is past a limit.
    #[error("cannot read {path}: {cause}")]
    Unreadable { path: String, cause: String },
    #[error("there is no Prolog file in {path}")]
    NoSource { path: String },
    #[error("the pattern `{glob}` is malformed: {cause}")]
    MalformedGlob { glob: String, cause: String },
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
