//! The `sfl` command. This module is public for the binary alone, and is no part of the API.
//!
//! The process's arguments go in. Results come out on standard output, messages on standard
//! error, and the worst outcome as the exit status.
//!
//! A command parses its arguments (`args`), lays them over `sfl.toml` and loads the project (`load`), runs the analysis and writes the
//! report (`console`). Wrong usage is found first, since loading may take long. Diagnostics are
//! written last, so that a long table does not scroll them away.

mod analyze;
mod args;
mod check;
mod compare;
mod console;
mod explain;
mod files;
mod fix;
mod load;
mod replacement;
mod table;
mod unify;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::Report;
use args::Command;

/// How a command ends, from the best to the worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    /// A diagnostic is an error, or a warning that is denied.
    Errors = 1,
    /// Wrong usage, an unreadable file or a passed limit.
    Trouble = 2,
}

/// A command's status, or why it gave up.
type Outcome = Result<Status, String>;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Analyze(args) => analyze::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Files(args) => files::run(&args),
        Command::Explain { code } => explain::run(code),
        Command::Compare(args) => compare::run(&args),
        Command::Unify(args) => unify::run(&args),
        #[cfg(feature = "lsp")]
        Command::Lsp { .. } => crate::lsp::run().map(|was_shut_down| match was_shut_down {
            true => Status::Success,
            false => Status::Errors,
        }),
        Command::Completions { shell } => completions(shell),
    };
    let status = outcome.unwrap_or_else(|message| {
        console::error(&message);
        Status::Trouble
    });
    ExitCode::from(status as u8)
}

/// Names the files that were skipped, and gives the status.
fn conclude(report: &Report) -> Status {
    for message in report.skipped() {
        console::error(message);
    }
    if !report.skipped().is_empty() {
        Status::Trouble
    } else if report.has_errors() {
        Status::Errors
    } else {
        Status::Success
    }
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    // The generator panics if its writer fails, as a closed pipe does.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "sfl", &mut script);
    console::results(|out| out.write_all(&script))?;
    Ok(Status::Success)
}
