//! Diagnostics and assumptions, with their places as lines and columns.

use std::fmt;

use serde::{Deserialize, Serialize};

#[cfg(feature = "cli")]
use crate::diagnostic::Fix;
use crate::program::Place;

/// The most related places that a diagnostic lists.
const MAX_RELATED: usize = 20;

/// A range of source text. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Location {
    pub(super) file: String,
    pub(super) line: usize,
    pub(super) column: usize,
    pub(super) end_line: usize,
    pub(super) end_column: usize,
    /// `None` in a report that was read back.
    #[serde(skip)]
    pub(super) place: Option<Place>,
}

impl Location {
    /// The path, as it was given or found.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of the first character.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The column of the first character.
    pub fn column(&self) -> usize {
        self.column
    }

    /// The line and column just past the last character.
    pub fn end(&self) -> (usize, usize) {
        (self.end_line, self.end_column)
    }

    #[cfg(feature = "lsp")]
    pub(crate) fn place(&self) -> Option<Place> {
        self.place
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}

/// How serious a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// It is surely wrong.
    Error,
    /// It may be wrong.
    Warning,
    /// It is worth knowing.
    Note,
}

impl Severity {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }
}

/// A syntax error or a finding.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Diagnostic {
    pub(super) code: String,
    pub(super) severity: Severity,
    #[serde(flatten)]
    pub(super) location: Location,
    pub(super) message: String,
    #[serde(default)]
    pub(super) label: String,
    #[serde(default)]
    pub(super) related: Vec<Related>,
    /// The related places past the bound, by which a baseline may still know the finding.
    #[cfg(feature = "cli")]
    #[serde(skip)]
    pub(super) unlisted: Vec<Related>,
    pub(super) help: Option<String>,
    #[cfg(feature = "cli")]
    #[serde(skip)]
    pub(super) fixes: Vec<Fix>,
}

impl Diagnostic {
    /// Its stable code, such as `syntax` or `instantiation`.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// How serious it is.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// The source that it is about.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The words that stand under the marked source.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Other places that explain the cause, such as the chain of calls from the entry. There are
    /// at most 20, and the last says how many more were left out.
    pub fn related(&self) -> &[Related] {
        &self.related
    }

    /// What to do about it.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// Its own place, and all the related ones.
    #[cfg(feature = "cli")]
    pub(crate) fn places(&self) -> impl Iterator<Item = &Location> {
        let others = self.related.iter().chain(&self.unlisted);
        [&self.location]
            .into_iter()
            .chain(others.map(Related::location))
    }

    pub(super) fn bounded(mut self) -> Self {
        if self.related.len() > MAX_RELATED {
            let unlisted = self.related.split_off(MAX_RELATED);
            let more = super::words::count(unlisted.len(), "more place");
            self.related[MAX_RELATED - 1].message += &format!(" (and {more})");
            #[cfg(feature = "cli")]
            {
                self.unlisted = unlisted;
            }
        }
        self
    }

    #[cfg(feature = "cli")]
    pub(crate) fn fixes(&self) -> &[Fix] {
        &self.fixes
    }

    /// A finding at a line of a file that is no source.
    #[cfg(feature = "cli")]
    pub(crate) fn outside(
        severity: Severity,
        code: &str,
        (file, line): (String, usize),
        message: String,
        help: String,
    ) -> Self {
        Self {
            code: code.into(),
            severity,
            location: Location {
                file,
                line,
                column: 1,
                end_line: line,
                end_column: 1,
                place: None,
            },
            message,
            label: String::new(),
            related: Vec::new(),
            unlisted: Vec::new(),
            help: Some(help),
            fixes: Vec::new(),
        }
    }
}

/// A place that helps to explain a [`Diagnostic`].
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Related {
    #[serde(flatten)]
    pub(super) location: Location,
    pub(super) message: String,
}

impl Related {
    /// The place.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Its part in the cause.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// Something that the result takes on trust.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Assumption {
    pub(super) kind: String,
    #[serde(flatten)]
    pub(super) location: Location,
    pub(super) message: String,
}

impl Assumption {
    /// Its stable kind, such as `missing-import`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The source that makes it necessary.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What is assumed.
    pub fn message(&self) -> &str {
        &self.message
    }
}
