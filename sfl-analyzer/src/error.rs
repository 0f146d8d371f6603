//! Why a project was not loaded, or a stored report not read.

use crate::program::LoadError;

/// A failure. Its `Display` names the cause, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A path is missing or holds no Prolog, or a file is unreadable, binary or past a limit.
    Source,
    /// An entry is malformed or not defined.
    Entry,
    /// The system would not start a thread.
    Threads,
    /// A stored report is malformed, or of an unknown version.
    StoredReport,
}

impl Error {
    /// What the error is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: String) -> Self {
        Self { kind, message }
    }

    pub(crate) fn of_loader(error: &LoadError) -> Self {
        let kind = match error {
            LoadError::MalformedEntry { .. } | LoadError::UndefinedEntry { .. } => ErrorKind::Entry,
            _ => ErrorKind::Source,
        };
        Self::new(kind, error.to_string())
    }
}
