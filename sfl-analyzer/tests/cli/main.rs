//! The `sfl` command, run as a user runs it.
#![cfg(feature = "cli")]

mod compare;
mod formats;
mod process;
mod run;
mod snapshots;
mod unify;
