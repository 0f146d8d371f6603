//! Why a clause could not be read.

use super::Span;

/// A clause that could not be read, or a goal on the command line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub(crate) struct SyntaxError {
    pub span: Span,
    pub message: String,
    /// The text may be good Prolog, but is past one of the reader's limits.
    pub past_limit: bool,
}

/// The error is boxed, so that the results on the fast path stay small.
pub(super) type Result<T> = std::result::Result<T, Box<SyntaxError>>;

#[cold]
pub(super) fn error(span: Span, message: impl Into<String>) -> Box<SyntaxError> {
    Box::new(SyntaxError {
        span,
        message: message.into(),
        past_limit: false,
    })
}

#[cold]
pub(super) fn past_limit(span: Span, message: String) -> Box<SyntaxError> {
    Box::new(SyntaxError {
        span,
        message,
        past_limit: true,
    })
}
