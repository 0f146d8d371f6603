//! What the steps have to say about a place in the source.

use crate::program::Place;

/// How serious a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Severity {
    Error,
    Warning,
}

/// A syntax error or a finding.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Diagnostic {
    pub place: Place,
    pub severity: Severity,
    /// The stable code, such as `syntax`.
    pub code: &'static str,
    pub message: String,
    /// The words under the marked source.
    pub label: String,
    /// Other places that explain the cause, such as the chain of calls from the entry.
    pub related: Vec<(Place, String)>,
    pub help: Option<String>,
}

/// Something that the result takes on trust.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Assumption {
    pub place: Place,
    /// The stable kind, such as `missing-import`.
    pub kind: &'static str,
    pub message: String,
}
