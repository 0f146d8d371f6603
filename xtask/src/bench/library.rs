//! A large code base, beside SWI-Prolog's cross-referencer.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::chart::{Chart, Style};
use super::facts::Table;
use super::markdown::{count, figures, number, percent, ratio, table};
use super::measure::{self, median, median_of};
use super::{Bench, is_prolog};
use crate::shell;

const XREF: &str = include_str!("xref.pl");

/// The folder that `--library` names, or else SWI-Prolog's library.
pub fn folder(bench: &Bench) -> Result<PathBuf> {
    bench.args.library.clone().map_or_else(of_swipl, Ok)
}

pub fn of_swipl() -> Result<PathBuf> {
    let swipl = shell::tool("swipl", "install SWI-Prolog 9")?;
    let goal = "absolute_file_name(swi(library), Folder), write(Folder)";
    Ok(shell::output(Command::new(swipl).args(["-g", goal, "-t", "halt"]))?.into())
}

pub fn run(bench: &Bench) -> Result<String> {
    let folder = folder(bench)?;
    let mut files = shell::files_below(&folder)?;
    files.retain(|file| is_prolog(file) && !file.ends_with("INDEX.pl"));
    let mut lines = 0;
    for file in &files {
        lines += fs::read(file)?
            .iter()
            .filter(|&&byte| byte == b'\n')
            .count();
    }

    eprintln!("measuring {}", folder.display());
    let output = &bench.output();
    let [(one, one_mb), (two, two_mb)] = by_threads(bench, &folder)?;
    let report: Table = measure::read(output)?;
    let mut check = bench.sfl("check", &folder, "--format json --jobs 2");
    let check = median_of(bench.runs(), || measure::wall_ms(&mut check, output))? / 1e3;
    let (xref, peer) = match shell::tool("swipl", "there is no ratio to `xref_source/2`") {
        Ok(swipl) => (
            Some(median_of(bench.runs(), || {
                xref_seconds(bench, &swipl, &files)
            })?),
            "`xref_source/2` runs on one thread, and SWI-Prolog's start is not counted.".into(),
        ),
        Err(missing) => {
            eprintln!("warning: {missing}");
            (None, format!("**{missing}.**"))
        }
    };

    let all = &report.predicates;
    let share = |part: usize| Some(format!("{} ({})", count(part), percent(part, all.len())));
    let summary = figures(
        [
            (
                "Facts proved, of calls and successes that may happen",
                Some(count(report.stated())),
            ),
            (
                "Predicates with a fact",
                share(all.iter().filter(|own| own.stated() > 0).count()),
            ),
            (
                "Widened predicates",
                share(all.iter().filter(|own| own.widened).count()),
            ),
            (
                "Speed-up on two threads over `xref_source/2`",
                xref.map(|xref| ratio(xref / two)),
            ),
            (
                "Two threads against one, with identical output",
                Some(ratio(one / two)),
            ),
        ]
        .map(|(what, value)| (what.to_owned(), value)),
    );
    let mut runs = vec![
        ("sfl, one thread", [Some(one), None], number(one_mb)),
        ("sfl, two threads", [Some(two), None], number(two_mb)),
        ("sfl check, two threads", [Some(check), None], String::new()),
    ];
    runs.extend(xref.map(|xref| ("xref_source/2", [None, Some(xref)], String::new())));
    let chart = Chart {
        title: "The whole library, in seconds",
        style: Style::Bars,
        series: ["sfl analyses it", "SWI-Prolog cross-references it"],
        rows: runs.iter().map(|run| (run.0.into(), run.1)).collect(),
    };
    let rows = runs.into_iter().map(|(name, seconds, megabytes)| {
        [
            name.into(),
            number(seconds.iter().flatten().sum()),
            megabytes,
        ]
    });
    Ok([
        "## A large code base\n".to_owned(),
        format!(
            "The library has {} files, {} lines and {} predicates. sfl's time is the whole process, \
             with its JSON written to a file. Times are medians of {} runs. {peer}\n",
            count(files.len()),
            count(lines),
            count(all.len()),
            bench.runs(),
        ),
        summary,
        bench.chart("library", &chart)?,
        table(["run", "seconds", "peak MB"], rows),
    ]
    .join("\n"))
}

/// The seconds and the peak megabytes on one thread and on two. Every run must give the same output.
fn by_threads(bench: &Bench, folder: &Path) -> Result<[(f64, f64); 2]> {
    let output = &bench.output();
    let (mut costs, mut expected) = ([Vec::new(), Vec::new()], None);
    // The two take turns, so that a change in the machine's load reaches both.
    for _ in 0..bench.runs() {
        for (jobs, costs) in (1..).zip(&mut costs) {
            let sfl = bench.sfl("analyze", folder, &format!("--format json --jobs {jobs}"));
            costs.push(measure::cost(&sfl, output)?);
            let written = fs::read(output)?;
            ensure!(
                *expected.get_or_insert_with(|| written.clone()) == written,
                "a run with --jobs {jobs} gave other output than the first with --jobs 1"
            );
        }
    }
    Ok(costs.map(|costs| {
        let seconds = median(costs.iter().map(|own| own.wall_ms / 1e3).collect());
        (
            seconds,
            costs.iter().map(|own| own.peak_mb).fold(0.0, f64::max),
        )
    }))
}

fn xref_seconds(bench: &Bench, swipl: &Path, files: &[PathBuf]) -> Result<f64> {
    let script = bench.scratch.path().join("xref.pl");
    fs::write(&script, XREF)?;
    let mut command = Command::new(swipl);
    command.arg(script).arg("--").args(files);
    let finished = command.stdin(Stdio::null()).output()?;
    let printed = String::from_utf8_lossy(&finished.stdout);
    let last = printed.lines().last().unwrap_or_default();
    let (done, seconds) = last.split_once(' ').with_context(|| {
        let messages = String::from_utf8_lossy(&finished.stderr);
        format!("the cross-referencer did not finish:\n{messages}")
    })?;
    let (done, all): (usize, _) = (done.parse()?, files.len());
    ensure!(
        done >= all,
        "only {done} of {all} files were cross-referenced"
    );
    Ok(seconds.parse()?)
}
