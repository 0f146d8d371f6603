//! The part `traps`: runs them, checks the committed observations, and compares the reports.

use std::fs;

use anyhow::{Result, ensure};

use super::observer::Outcome;
use super::questions::Questions;
use super::{Args, comparison, subject};
use crate::shell;

pub fn run(args: &Args) -> Result<()> {
    let folder = shell::root().join("sfl-analyzer/tests/traps");
    let traps = subject::programs_in(std::slice::from_ref(&folder), 1_000_000)?;
    let lines = comparison::with_observers(&traps, |observer, trap| {
        let run = comparison::observe(observer, trap, &Questions::FIXED)?;
        let name = trap.name();
        ensure!(
            run.outcome == Outcome::Done,
            "{name} ends in {:?}",
            run.outcome
        );
        Ok(serde_json::to_string(&(name, run.predicates))? + "\n")
    })?;
    let file = folder.join("observed.jsonl");
    if args.update {
        return Ok(fs::write(file, lines.concat())?);
    }
    ensure!(
        fs::read_to_string(&file)? == lines.concat(),
        "{} differs from the runs: see `cargo xtask validate traps --update`",
        file.display()
    );
    comparison::compare_all(&shell::sfl()?, &traps, args.quick)
}
