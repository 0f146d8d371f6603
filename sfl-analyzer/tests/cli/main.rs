//! The `sfl` command, run as a user runs it.
#![cfg(feature = "cli")]

mod checks;
mod compare;
mod formats;
mod precision;
mod process;
mod run;
mod snapshots;
mod unify;
