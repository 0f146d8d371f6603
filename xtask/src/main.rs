//! The project's chores.

mod bench;
mod builtins;
mod ci;
mod dist;
mod editors;
mod field;
mod folders;
mod layering;
mod operators;
mod package;
mod page;
mod reader;
mod shell;
mod snapshot;
mod validate;

use std::process::ExitCode;

use clap::Parser;

/// The project's chores.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the snapshot tests, and review the snapshots that changed
    Snapshot(snapshot::Args),
    /// Run what CI runs
    Ci(ci::Args),
    /// Build the four packages, and use them from outside the checkout
    Package,
    /// Build an archive and a wheel for users without Rust, and try both
    Dist(dist::Args),
    /// Hold the operators and the reports against real unification and real runs
    Validate(validate::Args),
    /// Measure speed and memory, beside CiaoPP and SWI-Prolog
    Bench(bench::Args),
    /// Compare the findings, facts and times of two binaries on public projects
    Field(field::Args),
    /// Measure how soon the editor has its findings after an edit
    Latency(editors::latency::Args),
    /// Renew what sfl knows of the libraries of a Prolog system
    Catalogue(builtins::catalogue::Args),
}

fn main() -> ExitCode {
    let outcome = match Task::parse() {
        Task::Snapshot(args) => snapshot::run(&args),
        Task::Ci(args) => ci::run(&args),
        Task::Catalogue(args) => builtins::catalogue::run(&args),
        Task::Package => package::run(),
        Task::Dist(args) => dist::run(&args),
        Task::Latency(args) => editors::latency::run(&args),
        Task::Validate(args) => validate::run(&args),
        Task::Field(args) => field::run(&args),
        Task::Bench(args) => bench::run(&args),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
