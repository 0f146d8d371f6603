//! What each of the paper's optimisations gains and costs, from `sfl compare`.

use std::cmp::Ordering;
use std::process::Command;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::chart::{Chart, Style};
use super::markdown::{count, number, ratio, table};
use super::measure::{self, median};
use super::{Bench, applications, library};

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

/// A domain, and its title.
const DOMAINS: [(&str, &str); 2] = [
    ("flat", "Without structure, as in the paper"),
    ("sfl", "With structure and types"),
];

#[derive(Deserialize)]
struct Comparison {
    runs: Vec<Run>,
}

#[derive(Deserialize)]
struct Run {
    amgu: String,
    early_pruning: bool,
    proved_facts: usize,
    vacuous_facts: usize,
    groups: usize,
    equations: usize,
    closures: usize,
    widenings: usize,
    analysis_ms: f64,
}

impl Run {
    /// To prove that a call never happens is a gain, so the vacuous facts count in a difference.
    fn facts(&self) -> usize {
        self.proved_facts + self.vacuous_facts
    }

    fn add(&mut self, other: &Self) {
        self.proved_facts += other.proved_facts;
        self.vacuous_facts += other.vacuous_facts;
        self.groups += other.groups;
        self.equations += other.equations;
        self.closures += other.closures;
        self.widenings += other.widenings;
        self.analysis_ms += other.analysis_ms;
    }
}

pub fn on_programs(bench: &Bench) -> Result<String> {
    let commands = |flags: &str| {
        let flags = format!("--entry top {flags}");
        Vec::from_iter(
            bench
                .programs
                .iter()
                .map(|path| bench.sfl("compare", path, &flags)),
        )
    };
    page(
        bench,
        "operators",
        "the benchmarks",
        bench.runs(),
        &commands,
    )
}

pub fn on_applications(bench: &Bench) -> Result<String> {
    let all = applications::find(bench)?;
    let commands =
        |flags: &str| Vec::from_iter(all.iter().map(|own| own.sfl(bench, "compare", flags)));
    let names = Vec::from_iter(all.iter().map(|own| own.name)).join(", ");
    page(bench, "application-operators", &names, 1, &commands)
}

pub fn on_library(bench: &Bench) -> Result<String> {
    let folder = library::folder(bench)?;
    let commands = |flags: &str| vec![bench.sfl("compare", &folder, flags)];
    page(bench, "library-operators", "the library", 1, &commands)
}

/// `commands` gives a call of `sfl compare` for each program, with some more flags.
fn page(
    bench: &Bench,
    name: &str,
    subject: &str,
    repeats: usize,
    commands: &dyn Fn(&str) -> Vec<Command>,
) -> Result<String> {
    let mut sections = vec![format!(
        "## The optimisations, on {subject}\n\n\
         Totals of `sfl compare`, with the median time of {repeats}. A change in facts counts the \
         vacuous ones too.\n"
    )];
    for (domain, title) in DOMAINS {
        eprintln!("comparing the operators on {subject}, in the domain {domain}");
        let totals = |flags: &str| -> Result<Vec<Run>> {
            let mut totals: Vec<Run> = Vec::new();
            for mut command in commands(&format!("--domain {domain} --format json {flags}")) {
                let runs = compare(bench, &mut command, repeats)?;
                if totals.is_empty() {
                    totals = runs;
                } else {
                    (totals.iter_mut().zip(&runs)).for_each(|(total, run)| total.add(run));
                }
            }
            Ok(totals)
        };
        sections.push(format!("### {title}: `--domain {domain}`\n"));
        let (beside, first) = (totals("")?, totals("--pos-first")?);
        sections.extend(tables(bench, &format!("{name}-{domain}"), &beside, &first)?);
    }
    Ok(sections.join("\n"))
}

/// The runs of `sfl compare`, each with its median time.
fn compare(bench: &Bench, command: &mut Command, repeats: usize) -> Result<Vec<Run>> {
    let once = |_| measure::json(command, &bench.output());
    let mut all: Vec<Comparison> = (0..repeats).map(once).collect::<Result<_>>()?;
    for index in 0..all[0].runs.len() {
        let times = all.iter().map(|own| own.runs[index].analysis_ms);
        all[0].runs[index].analysis_ms = median(times.collect());
    }
    Ok(all.swap_remove(0).runs)
}

fn find(runs: &[Run], (amgu, pruning): Setting) -> Result<&Run> {
    let found = (runs.iter()).find(|run| run.amgu == amgu && run.early_pruning == pruning);
    found.with_context(|| format!("`sfl compare` did not run {amgu}"))
}

fn step_row(name: &str, step: String, without: &Run, with: &Run) -> [String; 6] {
    [
        name.to_owned(),
        step,
        change(without.facts(), with.facts()),
        change(without.groups, with.groups),
        change(without.closures, with.closures),
        ratio(with.analysis_ms / without.analysis_ms),
    ]
}

/// `pos_first` are the same runs, after a first pass with Pos alone.
fn tables(bench: &Bench, name: &str, runs: &[Run], pos_first: &[Run]) -> Result<[String; 3]> {
    let mut steps = Vec::new();
    for (name, without, with) in STEPS {
        let (without, with) = (find(runs, without)?, find(runs, with)?);
        let step = format!("{} → {}", setting(without), setting(with));
        steps.push(step_row(name, step, without, with));
    }
    let [plain, pruned] = [false, true].map(|pruning| ("amgu3", pruning));
    let step = "`amgu3` + pruning → with `--pos-first`".to_owned();
    let (without, with) = (find(runs, pruned)?, find(pos_first, pruned)?);
    steps.push(step_row("Pos in a first pass", step, without, with));
    let step = "`amgu3` → `amgu3` + pruning".to_owned();
    let (without, with) = (find(pos_first, plain)?, with);
    steps.push(step_row(
        "Early pruning, after that pass",
        step,
        without,
        with,
    ));
    let cells = |run: &Run| {
        [
            setting(run),
            count(run.proved_facts),
            count(run.vacuous_facts),
            count(run.groups),
            count(run.equations),
            count(run.closures),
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
        title: "Analysis under each unification operator, in milliseconds",
        style: Style::Bars,
        series: ["without early pruning", "with early pruning"],
        rows: runs.chunk_by(|a, b| a.amgu == b.amgu).map(times).collect(),
    };
    let titles = [
        "operator",
        "facts",
        "vacuous",
        "groups",
        "equations",
        "closures",
        "widenings",
        "ms",
    ];
    Ok([
        table(
            [
                "optimisation",
                "step",
                "facts",
                "groups",
                "closures",
                "time",
            ],
            steps,
        ),
        bench.chart(name, &chart)?,
        table(titles, runs.iter().map(cells)),
    ])
}

fn setting(run: &Run) -> String {
    let pruning = if run.early_pruning { " + pruning" } else { "" };
    format!("`{}`{pruning}", run.amgu)
}

fn change(before: usize, after: usize) -> String {
    match after.cmp(&before) {
        Ordering::Less => format!("−{}", count(before - after)),
        Ordering::Equal => "no change".to_owned(),
        Ordering::Greater => format!("+{}", count(after - before)),
    }
}
