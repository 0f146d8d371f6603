//! A large code base, beside SWI-Prolog's cross-referencer.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use super::chart::{Chart, Style};
use super::markdown::{Target, count, number, table, targets};
use super::measure::{self, median, median_of};
use super::{Bench, is_prolog};
use crate::shell;

const XREF: &str = include_str!("xref.pl");

/// The folder that `--library` names, or else SWI-Prolog's library.
pub fn folder(bench: &Bench) -> Result<PathBuf> {
    if let Some(folder) = &bench.args.library {
        return Ok(folder.clone());
    }
    let swipl = shell::tool(
        "swipl",
        "install SWI-Prolog, or give a folder with --library",
    )?;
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
    let output = &bench.scratch.path().join("output");
    let stats = measure::stats(bench.sfl("analyze", &folder, "--jobs 1"), output)?;
    let [(one, one_mb), (two, two_mb)] = by_threads(bench, &folder)?;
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

    let share = xref.map(|xref| two / xref);
    let widened = 100.0 * stats.widened_predicates as f64 / stats.predicates as f64;
    let widened_name = format!("Widened predicates ({})", count(stats.widened_predicates));
    let summary = targets(&[
        (
            "Time on two threads, against `xref_source/2`",
            share,
            "×",
            Target::AtMost(0.5),
        ),
        (
            "Two threads against one, with identical output",
            Some(one / two),
            "×",
            Target::AtLeast(1.6),
        ),
        (
            "Peak memory",
            Some(one_mb.max(two_mb)),
            " MB",
            Target::AtMost(1024.0),
        ),
        (&widened_name, Some(widened), "%", Target::Below(5.0)),
    ]);
    let mut runs = vec![
        ("sfl, one thread", [Some(one), None], number(one_mb)),
        ("sfl, two threads", [Some(two), None], number(two_mb)),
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
             with its JSON written to a file; on one thread, reading takes {} s of it and the \
             analysis {} s. Times are medians of {} runs. {peer}\n",
            count(files.len()),
            count(lines),
            count(stats.predicates),
            number(stats.read_ms / 1e3),
            number(stats.analysis_ms / 1e3),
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
    let output = &bench.scratch.path().join("output");
    let sfl = |jobs| bench.sfl("analyze", folder, &format!("--format json --jobs {jobs}"));
    let peaks = [
        measure::peak_mb(&sfl(1), output)?,
        measure::peak_mb(&sfl(2), output)?,
    ];
    let expected = fs::read(output)?;
    let mut seconds = [Vec::new(), Vec::new()];
    // The two take turns, so that a change in the machine's load reaches both.
    for _ in 0..bench.runs() {
        for (jobs, seconds) in (1..).zip(&mut seconds) {
            seconds.push(measure::wall_ms(&mut sfl(jobs), output)? / 1e3);
            ensure!(
                fs::read(output)? == expected,
                "a run with --jobs {jobs} gave other output than the first with --jobs 2"
            );
        }
    }
    let [one, two] = seconds.map(median);
    Ok([(one, peaks[0]), (two, peaks[1])])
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
