//! The `sfl` command, run as a user runs it.
#![cfg(feature = "cli")]

mod baseline;
mod checks;
mod compare;
mod config;
mod effects;
mod fixes;
mod formats;
mod help;
mod inputs;
mod precision;
mod process;
mod projects;
mod run;
mod snapshots;
mod unify;
mod upkeep;
mod writing;
