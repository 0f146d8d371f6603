//! The linked program as plain data, and name resolution.
//!
//! `link` fills a [`Program`], and the analysis, the checks and the reports only read it. Nothing
//! here reads a file or knows an abstract domain. `model` has the data, `form` the goals of a
//! clause, `scopes` and `target` what a goal means, `terms` takes terms apart and `builder` puts them together.
//! `loads` has the graph of the files, and `roles` what a file may be to its project.
//! `unseen` and `losses` record what the sources do not show, `modes` what they declare,
//! `shapes` finds what a computed term can look like, and `revision` how two programs differ,
//! which it pairs by their `keys`.

pub(crate) mod builder;
pub(crate) mod form;
mod keys;
mod load_error;
pub(crate) mod loads;
mod losses;
mod model;
pub(crate) mod modes;
mod revision;
mod roles;
pub(crate) mod scopes;
pub(crate) mod shapes;
pub(crate) mod suggest;
mod target;
pub(crate) mod terms;
mod unseen;

pub(crate) use crate::diagnostic::{FileId, Place};
pub(crate) use load_error::LoadError;
pub(crate) use losses::LoaderLoss;
pub(crate) use model::*;
pub(crate) use revision::Revision;
pub use roles::{FileRole, Role};
pub(crate) use target::Target;
pub(crate) use unseen::{UnseenCause, UnseenDefinitions, UnseenId, UnseenNames};

/// The name and arity of a predicate.
pub(crate) type Key = (crate::syntax::Atom, usize);

/// The most arguments that a closure is taken to lack: those that ISO's `call/8` adds.
pub(crate) const MAX_MISSING_ARGS: usize = 7;
