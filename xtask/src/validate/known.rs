//! The part `determinism-table`: runs the rows that give the determinism of built-ins.

use anyhow::{Result, ensure};

use super::Args;
use super::observer::{resource, swipl};
use crate::shell;

pub fn run(args: &Args) -> Result<()> {
    let table = shell::root().join("sfl-analyzer/src/analysis/determinism/known.txt");
    let calls = args.count.unwrap_or(if args.quick { 30 } else { 1_000 });
    let folder = tempfile::tempdir()?;
    let mut command = swipl()?;
    command
        .arg(resource("prolog/known.pl"))
        .arg("--")
        .arg(&table);
    let output = shell::output(command.arg(calls.to_string()).current_dir(&folder))?;
    let lines = |kind: &'static str| {
        output
            .lines()
            .filter_map(move |line| line.strip_prefix(kind))
    };
    lines("wrong ").for_each(|line| println!("wrong: {line}"));
    let tested = lines("tested ").filter_map(|line| line.rsplit_once(' '));
    let (raised, ended): (Vec<_>, Vec<_>) = tested.partition(|(_, calls)| *calls == "0");
    let calls: usize = ended
        .iter()
        .filter_map(|row| row.1.parse::<usize>().ok())
        .sum();
    println!(
        "{} rows held in {calls} calls, {} only raised, and {} cannot be run here",
        ended.len(),
        raised.len(),
        lines("skipped ").count()
    );
    let text = std::fs::read_to_string(&table)?;
    let rows = text.lines().filter(|line| !line.starts_with('%'));
    let rows = rows
        .flat_map(str::split_whitespace)
        .filter(|word| word.contains('/'));
    ensure!(
        rows.count() == output.lines().count(),
        "a row crashed the test"
    );
    ensure!(lines("wrong ").count() == 0, "some rows are wrong");
    Ok(())
}
