//! `cargo xtask bench`: precision, speed and memory.
//!
//! Prolog programs go in, and each part writes a page of Markdown. The real runs and CiaoPP's
//! analyses are made when a part first needs them, and later parts share them. Every ratio is
//! of times taken in the same run.

mod applications;
mod chart;
mod ciaopp;
pub mod facts;
mod findings;
mod flat;
mod growth;
mod library;
pub mod markdown;
pub mod measure;
mod operators;
mod precision;
mod programs;
mod recording;
mod types;

use std::cell::{OnceCell, RefCell};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use tempfile::TempDir;

use crate::shell;
use crate::validate::subject::Subject;
use ciaopp::Ciaopp;
use facts::{Score, Table};
use recording::Recording;

/// A part's name, and the function that measures it and returns its Markdown.
type Part = (&'static str, fn(&Bench) -> Result<String>);

const PARTS: &[Part] = &[
    ("applications", applications::run),
    ("findings", findings::run),
    ("precision", precision::run),
    ("programs", programs::run),
    ("flat", flat::run),
    ("types", types::run),
    ("library", library::run),
    ("growth", growth::run),
    ("operators", operators::on_programs),
    ("application-operators", operators::on_applications),
    ("library-operators", operators::on_library),
    ("kernel", kernel),
];

#[derive(clap::Args)]
pub struct Args {
    /// A folder of Prolog programs, each entered at top/0
    folder: PathBuf,
    /// The parts to run, instead of all
    #[arg(long, value_name = "PARTS", value_delimiter = ',',
          value_parser = PossibleValuesParser::new(PARTS.iter().map(|part| part.0)))]
    only: Vec<String>,
    /// The programs to take from the folder, by name without `.pl`, instead of all
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    programs: Vec<String>,
    /// A folder with a clone of each application's and project's repository, named OWNER+NAME
    #[arg(long, value_name = "FOLDER")]
    checkouts: Option<PathBuf>,
    /// Where a real run is cut short. The observer's own inferences count too
    #[arg(long, default_value_t = 100_000_000)]
    inferences: u64,
    /// The large code base [default: the library of the swipl on PATH]
    #[arg(long, value_name = "FOLDER")]
    library: Option<PathBuf>,
    /// How long CiaoPP may take for one program in one domain
    #[arg(long, value_name = "SECONDS", default_value_t = 60)]
    ciaopp_seconds: u32,
    /// Each time is the median of this many runs, and of five times as many for sfl on one program
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Where to write the tables and charts [default: target/bench]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

/// What the parts share.
struct Bench<'a> {
    args: &'a Args,
    sfl: PathBuf,
    programs: Vec<PathBuf>,
    out: PathBuf,
    scratch: TempDir,
    ciaopp: Ciaopp,
    /// One for each program.
    recordings: OnceCell<Vec<Recording>>,
    /// What a real run showed to be false in a report of sfl.
    contradictions: RefCell<Vec<String>>,
}

impl Bench<'_> {
    /// `sfl SUBCOMMAND PATH FLAGS`, where the flags are split at spaces.
    fn sfl(&self, subcommand: &str, path: &Path, flags: &str) -> Command {
        let mut command = Command::new(&self.sfl);
        command.arg(subcommand).arg(path);
        command.args(flags.split_whitespace());
        command
    }

    /// The file that takes sfl's results.
    fn output(&self) -> PathBuf {
        self.scratch.path().join("output")
    }

    /// What sfl claims of a benchmark program.
    fn table(&self, path: &Path, flags: &str) -> Result<Table> {
        let flags = format!("--entry top --format json {flags}");
        measure::json(&mut self.sfl("analyze", path, &flags), &self.output())
    }

    /// The median of sfl's own times for a benchmark program, on one thread.
    fn analysis_ms(&self, path: &Path, flags: &str) -> Result<f64> {
        let flags = format!("--entry top --jobs 1 --format json --stats {flags}");
        measure::median_of(5 * self.runs(), || {
            measure::wall_ms(&mut self.sfl("analyze", path, &flags), &self.output())?;
            measure::analysis_ms(&self.output())
        })
    }

    fn recordings(&self) -> Result<&[Recording]> {
        if let Some(recordings) = self.recordings.get() {
            return Ok(recordings);
        }
        eprintln!("recording {} programs", self.programs.len());
        let subjects =
            (self.programs.iter()).map(|path| Subject::at_top(path, self.args.inferences));
        let recordings = recording::record(&subjects.collect::<Result<Vec<_>>>()?)?;
        Ok(self.recordings.get_or_init(|| recordings))
    }

    fn note_contradictions(&self, program: &str, score: &Score) {
        let each = score
            .contradicted
            .iter()
            .map(|name| format!("{program}: {name}"));
        self.contradictions.borrow_mut().extend(each);
    }

    fn runs(&self) -> usize {
        usize::from(self.args.runs)
    }

    /// Writes `name`.svg, and returns the Markdown that shows it.
    fn chart(&self, name: &str, chart: &chart::Chart) -> Result<String> {
        fs::write(self.out.join(format!("{name}.svg")), chart.svg())?;
        Ok(format!("![{}]({name}.svg)\n", chart.title))
    }
}

/// Runs the chosen parts, all of them even if one fails. It fails too if a run contradicts sfl.
pub fn run(args: &Args) -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let bench = Bench {
        args,
        programs: find_programs(args)?,
        sfl: shell::sfl()?,
        out: (args.out.clone()).unwrap_or_else(|| shell::target_dir().join("bench")),
        ciaopp: Ciaopp::new(scratch.path(), args.ciaopp_seconds, args.runs.into()),
        scratch,
        recordings: OnceCell::new(),
        contradictions: RefCell::default(),
    };
    let out = bench.out.display();
    fs::create_dir_all(&bench.out).with_context(|| format!("cannot create {out}"))?;
    let chosen = |name| args.only.is_empty() || args.only.iter().any(|own| own == name);
    let mut failed = Vec::new();
    println!("{}\n", machine());
    for &(name, part) in PARTS.iter().filter(|part| chosen(part.0)) {
        let start = Instant::now();
        let markdown = part(&bench).unwrap_or_else(|error| {
            failed.push(name);
            format!("## {name}\n\nNot measured: {error:#}\n")
        });
        println!("{markdown}");
        fs::write(bench.out.join(format!("{name}.md")), markdown)?;
        eprintln!("{name} took {:.0} s", start.elapsed().as_secs_f64());
    }
    eprintln!("The tables and charts are in {out}.");
    ensure!(failed.is_empty(), "not measured: {}", failed.join(", "));
    let contradictions = bench.contradictions.take();
    ensure!(
        contradictions.is_empty(),
        "contradicted:\n{}",
        contradictions.join("\n")
    );
    Ok(())
}

fn find_programs(args: &Args) -> Result<Vec<PathBuf>> {
    let folder = args.folder.display();
    let mut programs = Vec::new();
    for entry in fs::read_dir(&args.folder).with_context(|| format!("cannot read {folder}"))? {
        programs.push(entry?.path());
    }
    programs.retain(|path| is_prolog(path));
    programs.sort();
    for name in &args.programs {
        let found = programs.iter().any(|path| stem(path) == *name);
        ensure!(found, "{folder} has no {name}.pl");
    }
    programs.retain(|path| args.programs.is_empty() || args.programs.contains(&stem(path)));
    ensure!(!programs.is_empty(), "{folder} has no .pl files");
    Ok(programs)
}

fn is_prolog(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "pl")
}

fn stem(path: &Path) -> String {
    let stem = path.file_stem().unwrap_or_default();
    stem.to_string_lossy().into_owned()
}

fn machine() -> String {
    let processors = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let mut lines = processors.lines();
    let model = lines.find_map(|line| line.strip_prefix("model name")?.split_once(": "));
    let model = model.map_or(std::env::consts::ARCH, |(_, model)| model);
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!("Measured on {cores} cores of {model}.")
}

fn kernel(_: &Bench) -> Result<String> {
    let line = "bench --quiet --bench * -p sharing-core -p pos-bdd -p sfl-unify";
    let tables = shell::output(shell::cargo(line).env("DIVAN_MAX_TIME", "0.2"))?;
    Ok(format!(
        "## The kernel\n\n```text\n{}\n```\n",
        tables.trim()
    ))
}
