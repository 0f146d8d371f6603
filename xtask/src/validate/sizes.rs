//! The part `sizes`: very large inputs take about linear time, and bad ones end cleanly.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::analyser::{self, Report};
use super::{Args, bad_inputs};
use crate::shell;

const MOST_MEGABYTES: f64 = 2048.0;
/// The large input is this many times the small one.
const STEP: usize = 4;
/// Twice what linear growth gives, and half of what quadratic growth gives.
const MOST_GROWTH: f64 = 8.0;
/// Shorter times are mostly noise.
const LEAST_SECONDS: f64 = 0.1;

/// A name, the full size, and the program of a given size.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: &[Shape] = &[
    ("list elements", 200_000, |size| {
        let elements = joined(size, ", ", |n| format!("e{n}"));
        format!("top :- walk([{elements}]).\nwalk([]).\nwalk([_|T]) :- walk(T).\n")
    }),
    ("list variables", 200_000, |size| {
        let elements = joined(size, ", ", |n| format!("_V{n}"));
        format!("top :- walk([{elements}]).\nwalk([]).\nwalk([_|T]) :- walk(T).\n")
    }),
    ("facts", 200_000, |size| {
        let facts = joined(size, "", |n| format!("row({n}, name{n}, f(X, {n}, X)).\n"));
        format!("top :- row(_, _, _).\n{facts}")
    }),
    ("goals in a body", 5_000, |size| {
        let goals = joined(size, ",\n", |n| format!("step(V{n}, V{})", n + 1));
        format!("top :- {goals}.\nstep(X, f(X, _)).\nstep(X, X).\n")
    }),
    ("chained predicates", 30_000, |size| {
        let links = joined(size, "", |n| format!("p{n}(X, Y) :- p{}(Y, X).\n", n + 1));
        format!("top :- p0(_, _).\n{links}p{size}(X, f(X)).\n")
    }),
    ("live variables", 300, |size| {
        let row = joined(size, ", ", |n| format!("V{n}"));
        let goals = joined(size, ",\n", |n| {
            format!("link(V{n}, V{})", (7 * n + 1) % size)
        });
        format!(
            "top :- keep([{row}]), {goals}, keep([{row}]).\nkeep(_).\nlink(_, _).\nlink(X, f(X, _)).\n"
        )
    }),
];

pub fn joined(count: usize, separator: &str, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect::<Vec<_>>().join(separator)
}

pub fn run(args: &Args) -> Result<()> {
    let sfl = shell::sfl()?;
    let time = shell::tool("time", "install GNU time")?;
    let mut failed = 0;
    for &(name, full, program) in SHAPES {
        let large = if args.quick { full / STEP } else { full };
        let outcome = (|| {
            let (before, _) = measure(&time, &sfl, &program(large / STEP))?;
            let (seconds, megabytes) = measure(&time, &sfl, &program(large))?;
            println!(
                "{large:7} {name:19} {seconds:6.2} s {megabytes:5.0} MB; a quarter takes {before:.2} s"
            );
            ensure!(megabytes <= MOST_MEGABYTES, "too much memory");
            ensure!(
                seconds <= MOST_GROWTH * before.max(LEAST_SECONDS),
                "the time grows too fast"
            );
            Ok(())
        })();
        if let Err(error) = outcome {
            println!("{name}: {error:#}");
            failed += 1;
        }
    }
    for (name, case) in bad_inputs::CASES {
        let folder = tempfile::tempdir()?;
        let outcome = case(&sfl, folder.path());
        failed += usize::from(outcome.is_err());
        println!(
            "{name}: {}",
            outcome.map_or_else(|error| format!("{error:#}"), |()| "ends cleanly".to_owned())
        );
    }
    ensure!(failed == 0, "{failed} inputs were not handled well");
    Ok(())
}

/// The processor seconds and the peak megabytes that the analysis of `program` takes.
fn measure(time: &Path, sfl: &Path, program: &str) -> Result<(f64, f64)> {
    let folder = tempfile::tempdir()?;
    fs::write(folder.path().join("large.pl"), program)?;
    // Ending `time` would leave `sfl` running, so `timeout` stands between them.
    let line = "analyze large.pl --entry top --format json";
    let ended = analyser::finish(
        Command::new(time)
            .args(["-f", "%U %S %M", "-o", "usage", "timeout", "100"])
            .arg(sfl)
            .args(line.split(' '))
            .current_dir(&folder),
    )?;
    ensure!(
        ended.status == Some(0),
        "status {:?}: {:.300}",
        ended.status,
        ended.messages
    );
    let report: Report = serde_json::from_str(&ended.output)?;
    ensure!(report.predicates.len() > 1, "the report is empty");
    let usage = fs::read_to_string(folder.path().join("usage"))?;
    let numbers = usage
        .split_whitespace()
        .map(str::parse)
        .collect::<Result<Vec<f64>, _>>()?;
    let [user, system, kilobytes] = numbers.try_into().ok().context("`time` is not GNU time")?;
    Ok((user + system, kilobytes / 1024.0))
}
