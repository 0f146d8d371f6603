//! Why facts are missing.

use serde::{Deserialize, Serialize};

use super::Location;

/// A cause of lost facts. What the report does state still holds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Loss {
    pub(super) kind: String,
    #[serde(flatten)]
    pub(super) location: Location,
    pub(super) message: String,
    pub(super) predicates: usize,
}

impl Loss {
    /// Its stable kind, such as `unknown-goal`.
    pub fn kind(&self) -> &str {
        &self.kind
    }

    /// The source that causes it.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// What is lost, and what would help.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How many predicates it touches.
    pub fn predicates(&self) -> usize {
        self.predicates
    }
}
