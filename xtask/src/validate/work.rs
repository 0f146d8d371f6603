//! The part `work`: a snapshot of how much sfl proves of real programs, and of what that costs.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;
use similar::TextDiff;

use super::observer::resource;
use super::subject::{self, Subject};
use super::{Args, analyser, applications, libraries};
use crate::bench::facts::Table;
use crate::field::claims::{Statement, statements};
use crate::shell;

const SNAPSHOT: &str = "xtask/src/validate/work.txt";

/// Allocations differ a little with the compiler and the paths. A count of work keeps its figure
/// in the snapshot while it stays this near, so small steps add up until they show.
const TOLERANCE: f64 = 0.05;
const WORK: [&str; 3] = ["clause-runs", "contexts", "allocations"];

/// Folders of SWI-Prolog's library, each taken as a project with no entry.
const FOLDERS: [&str; 2] = ["dcg", "semweb"];

type Counts = BTreeMap<&'static str, u64>;

pub fn run(args: &Args) -> Result<()> {
    let (sfl, file) = (shell::sfl()?, shell::root().join(SNAPSHOT));
    let old = fs::read_to_string(&file).with_context(|| format!("cannot read {SNAPSHOT}"))?;
    let mut new = String::new();
    for (name, subjects) in groups()? {
        for command in ["analyze", "check"] {
            let mut counts = Counts::new();
            for subject in &subjects {
                measure(&sfl, command, subject, &mut counts)
                    .with_context(|| format!("in {}", subject.program.display()))?;
            }
            for (what, count) in counts {
                let label = format!("{name:<12} {command:<8} {what:<12}");
                let count = steadied(&old, &label, count, WORK.contains(&what));
                writeln!(new, "{label} {count:>9}")?;
            }
            new.push('\n');
        }
    }
    print!(
        "{}",
        TextDiff::from_lines(&old, &new)
            .unified_diff()
            .context_radius(0)
    );
    if args.update {
        return Ok(fs::write(file, new)?);
    }
    ensure!(
        old == new,
        "{SNAPSHOT} differs: if that is meant, run `cargo xtask validate work --update`"
    );
    Ok(())
}

/// The figure to write after `label`.
fn steadied(snapshot: &str, label: &str, count: u64, is_work: bool) -> u64 {
    let stored = (snapshot.lines()).find_map(|line| line.strip_prefix(label)?.trim().parse().ok());
    let is_near = |&stored: &u64| count.abs_diff(stored) as f64 <= TOLERANCE * stored as f64;
    stored
        .filter(|stored| is_work && is_near(stored))
        .unwrap_or(count)
}

/// The programs, in groups whose counts are summed. No test of ours is among them, so that a new
/// test changes no count.
fn groups() -> Result<Vec<(&'static str, Vec<Subject>)>> {
    let home = libraries::home()?;
    let mut groups = vec![("gnu-examples", subject::gnu_examples(0)?)];
    for &(name, module) in applications::DRIVERS {
        let driver = resource(&format!("drivers/{name}.pl"));
        groups.push((
            name,
            vec![libraries::subject(&home, &driver, module, 0)?.driven()],
        ));
    }
    for name in FOLDERS {
        let folder = Subject::at_top(&home.join("library").join(name), 0)?;
        let (analysed, arguments) = (vec![folder.program.clone()], Vec::new());
        groups.push((
            name,
            vec![Subject {
                analysed,
                arguments,
                ..folder
            }],
        ));
    }
    Ok(groups)
}

fn measure(sfl: &Path, command: &str, subject: &Subject, counts: &mut Counts) -> Result<()> {
    let mut run = Command::new(sfl);
    run.args([command, "--jobs", "1", "--stats", "--format", "json"]);
    run.args(&subject.analysed).args(&subject.arguments);
    // A part of glibc, which counts the calls of its allocator.
    let ended = analyser::finish(run.env("LD_PRELOAD", "libmemusage.so"))?;
    ensure!(
        matches!(ended.status, Some(0 | 1)),
        "sfl failed: {}",
        ended.messages
    );
    let mut add = |what, count| *counts.entry(what).or_default() += count;
    for function in ["malloc|", "realloc|", "calloc|"] {
        let row = ended.messages.split(function).nth(1).unwrap_or_default();
        let calls = row.split_whitespace().find_map(|word| word.parse().ok());
        add(
            "allocations",
            calls.context("glibc's libmemusage.so counted nothing")?,
        );
    }
    let report: Value = serde_json::from_str(&ended.output)?;
    for (what, key) in [("clause-runs", "clause_runs"), ("contexts", "contexts")] {
        add(
            what,
            report["stats"][key]
                .as_u64()
                .with_context(|| format!("no `{key}`"))?,
        );
    }
    if command == "check" {
        add(
            "findings",
            report["diagnostics"].as_array().map_or(0, Vec::len) as u64,
        );
        return Ok(());
    }
    let table: Table = serde_json::from_value(report)?;
    for statement in table.predicates.iter().flat_map(statements) {
        let what = match statement {
            Statement::Never(_) => "unreached",
            Statement::Mode(..) => "modes",
            Statement::Formula(_) => "formulas",
            Statement::Type(..) | Statement::VariantWithType => "types",
            Statement::AtMostOneAnswer
            | Statement::AtLeastOneAnswer
            | Statement::VariantWithOneAnswer => "determinism",
        };
        add(what, 1);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_small_change_of_work_is_passed_over() {
        let figure = |count, is_work| steadied("a b   1000\n", "a b", count, is_work);
        assert_eq!(
            [960, 1040, 1100, 500].map(|count| figure(count, true)),
            [1000, 1000, 1100, 500]
        );
        assert_eq!(figure(999, false), 999);
    }
}
