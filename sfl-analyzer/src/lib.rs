//! A static analyser for Prolog. Without running a program, it finds which arguments of each
//! predicate are ground, free or linear and which may share a variable, and reports the bugs
//! that this reveals.
//!
//! Load a [`Project`], analyse or check it with some [`Options`], and read or write the
//! [`Report`]:
//!
//! ```
//! use sfl_analyzer::{Options, Project};
//!
//! let source = "app([], L, L).  app([H|T], L, [H|R]) :- app(T, L, R).";
//! let project = Project::builder()
//!     .text("app.pl", source)
//!     .entry("app(++, --, --)")
//!     .load()?;
//! let report = project.analyze(&Options::new());
//!
//! let success = report.predicate("app", 3).and_then(|app| app.success()).unwrap();
//! assert_eq!(success.ground(), [1]);
//! assert!(success.may_share(2, 3));
//!
//! report.write_text(std::io::stdout().lock())?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! A reported fact holds in every run from the entries, given the report's
//! [assumptions](Report::assumptions).
//!
//! The default feature `cli` builds the `sfl` command. The library does not need it.

mod analysis;
mod builtins;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod config;
mod diagnostic;
mod error;
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
mod link;
mod locks;
mod lower;
#[cfg(feature = "lsp")]
mod lsp;
mod options;
mod program;
mod project;
mod report;
mod source;
mod syntax;
mod workers;

pub use analysis::Determinism;
pub use builtins::Dialect;
pub use error::{Error, ErrorKind};
pub use options::{Domain, Options};
pub use program::{FileRole, Role};
pub use project::{Phase, Project, ProjectBuilder, SourceCache};
pub use report::{
    Assumption, Diagnostic, Location, Loss, Pattern, Point, Predicate, Related, Report, Severity,
    Stats, Unifications, Variant,
};
pub use sfl_unify::Operator;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct ReadmeExample;
