//! `cargo xtask bench`: speed and memory, as ratios measured in one run.

mod chart;
mod ciaopp;
mod growth;
mod library;
mod markdown;
mod measure;
mod operators;
mod programs;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use clap::builder::PossibleValuesParser;
use tempfile::TempDir;

use crate::shell;

/// A part's name, and the function that measures it and returns its Markdown.
type Part = (&'static str, fn(&Bench) -> Result<String>);

const PARTS: &[Part] = &[
    ("programs", programs::run),
    ("library", library::run),
    ("growth", growth::run),
    ("operators", operators::on_programs),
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
}

impl Bench<'_> {
    /// `sfl SUBCOMMAND PATH FLAGS`, where the flags are split at spaces.
    fn sfl(&self, subcommand: &str, path: &Path, flags: &str) -> Command {
        let mut command = Command::new(&self.sfl);
        command.arg(subcommand).arg(path);
        command.args(flags.split_whitespace());
        command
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

/// Runs the chosen parts, all of them even if one fails. A missed target is reported, and is no failure.
pub fn run(args: &Args) -> Result<()> {
    let bench = Bench {
        args,
        programs: find_programs(args)?,
        sfl: shell::sfl()?,
        out: (args.out.clone()).unwrap_or_else(|| shell::target_dir().join("bench")),
        scratch: tempfile::tempdir()?,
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
