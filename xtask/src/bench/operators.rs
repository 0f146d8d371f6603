//! What each operator and early pruning gain and cost, from `sfl compare`.

use std::path::Path;

use anyhow::{Context, Result};
use serde::Deserialize;
use serde::de::IgnoredAny;

use super::chart::{Chart, Style};
use super::markdown::{count, number, ratio, table};
use super::measure::{self, median};
use super::{Bench, library};

/// An operator, and whether early pruning is on.
type Setting = (&'static str, bool);

/// Each optimisation, with the settings that differ by it alone.
const STEPS: [(&str, Setting, Setting); 7] = [
    (
        "No independence check",
        ("classic", false),
        ("amgu1", false),
    ),
    (
        "Closures that use freeness",
        ("amgu1", false),
        ("amgu2", false),
    ),
    ("Pruning with freeness", ("amgu2", false), ("amgu3", false)),
    ("Early pruning", ("amgu3", false), ("amgu3", true)),
    (
        "Filé's decomposition",
        ("amgu1", false),
        ("decomposed", false),
    ),
    ("The refinements", ("amgu3", false), ("refined", false)),
    (
        "Early pruning, by default",
        ("refined", false),
        ("refined", true),
    ),
];

#[derive(Deserialize)]
struct Comparison {
    runs: Vec<Run>,
}

#[derive(Deserialize)]
struct Run {
    amgu: String,
    early_pruning: bool,
    facts: usize,
    groups: usize,
    widenings: usize,
    analysis_ms: f64,
    gained: Vec<IgnoredAny>,
    lost: Vec<IgnoredAny>,
}

pub fn on_programs(bench: &Bench) -> Result<String> {
    eprintln!("comparing the operators on the programs");
    let mut totals = compare(bench, &bench.programs[0], "--entry top", bench.runs())?;
    for path in &bench.programs[1..] {
        let runs = compare(bench, path, "--entry top", bench.runs())?;
        for (total, run) in totals.iter_mut().zip(runs) {
            total.facts += run.facts;
            total.groups += run.groups;
            total.widenings += run.widenings;
            total.analysis_ms += run.analysis_ms;
            total.gained.extend(run.gained);
            total.lost.extend(run.lost);
        }
    }
    let heading = format!(
        "## The optimisations, on the benchmark programs\n\n\
         Totals of `sfl compare` over {} programs. Times are medians of {} runs.",
        bench.programs.len(),
        bench.runs()
    );
    report(bench, "operators", &heading, &totals)
}

pub fn on_library(bench: &Bench) -> Result<String> {
    eprintln!("comparing the operators on the library");
    let runs = compare(bench, &library::folder(bench)?, "", 1)?;
    let heading = "## The optimisations, on the library\n\nOne run of `sfl compare`.";
    report(bench, "library-operators", heading, &runs)
}

/// The runs of `sfl compare`, each with its median time.
fn compare(bench: &Bench, path: &Path, flags: &str, repeats: usize) -> Result<Vec<Run>> {
    let output = bench.scratch.path().join("output");
    let flags = format!("{flags} --format json");
    let once = |_| measure::json(&mut bench.sfl("compare", path, &flags), &output);
    let mut all: Vec<Comparison> = (0..repeats).map(once).collect::<Result<_>>()?;
    for index in 0..all[0].runs.len() {
        let times = all.iter().map(|own| own.runs[index].analysis_ms);
        all[0].runs[index].analysis_ms = median(times.collect());
    }
    Ok(all.swap_remove(0).runs)
}

fn report(bench: &Bench, name: &str, heading: &str, runs: &[Run]) -> Result<String> {
    let find = |(amgu, pruning): Setting| {
        let found = (runs.iter()).find(|run| run.amgu == amgu && run.early_pruning == pruning);
        found.with_context(|| format!("`sfl compare` did not run {amgu}"))
    };
    let mut steps = Vec::new();
    for (name, without, with) in STEPS {
        let (without, with) = (find(without)?, find(with)?);
        steps.push([
            name.to_owned(),
            format!("{} → {}", setting(without), setting(with)),
            change(without.facts, with.facts),
            change(without.groups, with.groups),
            ratio(with.analysis_ms / without.analysis_ms),
        ]);
    }
    let cells = |run: &Run| {
        [
            setting(run),
            count(run.facts),
            count(run.gained.len()),
            count(run.lost.len()),
            count(run.groups),
            count(run.widenings),
            number(run.analysis_ms),
        ]
    };
    let times = |pair: &[Run]| {
        let time = |pruning| pair.iter().find(|run| run.early_pruning == pruning);
        let times = [false, true].map(|pruning| time(pruning).map(|run| run.analysis_ms));
        (pair[0].amgu.clone(), times)
    };
    let chart = Chart {
        title: "Analysis under each operator, in milliseconds",
        style: Style::Bars,
        series: ["without early pruning", "with early pruning"],
        rows: runs.chunk_by(|a, b| a.amgu == b.amgu).map(times).collect(),
    };
    let titles = [
        "operator",
        "facts",
        "gain",
        "lose",
        "groups",
        "widenings",
        "ms",
    ];
    Ok([
        format!("{heading}\n"),
        table(["optimisation", "step", "facts", "groups", "time"], steps),
        bench.chart(name, &chart)?,
        "`gain` and `lose` count predicates, against the first row.\n".to_owned(),
        table(titles, runs.iter().map(cells)),
    ]
    .join("\n"))
}

fn setting(run: &Run) -> String {
    let pruning = if run.early_pruning { " + pruning" } else { "" };
    format!("`{}`{pruning}", run.amgu)
}

fn change(before: usize, after: usize) -> String {
    match after.cmp(&before) {
        std::cmp::Ordering::Less => format!("−{}", count(before - after)),
        std::cmp::Ordering::Equal => "no change".to_owned(),
        std::cmp::Ordering::Greater => format!("+{}", count(after - before)),
    }
}
