//! `cargo xtask validate`: holds our results against real unification and real runs.

pub mod analyser;
mod applications;
mod bad_inputs;
mod choices;
#[path = "../../../sfl-analyzer/tests/traps/claims.rs"]
pub mod claims;
mod comparison;
mod faults;
mod generated;
mod generator;
mod libraries;
pub mod observer;
mod occurs_check;
mod programs;
pub mod questions;
mod sizes;
pub mod subject;
mod traps;
mod work;

use std::path::PathBuf;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::shell;

/// A part's name, and the function that runs it.
type Part = (&'static str, fn(&Args) -> Result<()>);

/// Every part, in the order in which they run.
const PARTS: &[Part] = &[
    ("operators", |args| crate::operators::run(args.quick)),
    ("reader", |args| crate::reader::run(args.quick)),
    ("builtins", |args| {
        crate::builtins::run(args.quick, &args.only)
    }),
    ("traps", traps::run),
    ("programs", programs::run),
    ("generated", generated::run),
    ("choices", choices::run),
    ("libraries", libraries::run),
    ("applications", applications::run),
    ("work", work::run),
    ("sizes", sizes::run),
    ("occurs-check", occurs_check::run),
    ("faults", faults::run),
    ("page", |_| crate::page::run()),
    ("editors", |_| crate::editors::run()),
    ("edits", |args| {
        crate::editors::edits::run(args.seeds(40, 1000).len(), args.seed)
    }),
    ("dist", |_| crate::dist::check()),
];

/// What to validate, and how thoroughly.
#[derive(clap::Args)]
pub struct Args {
    /// The one part to run, instead of all
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(PARTS.iter().map(|part| part.0)))]
    part: Option<String>,
    /// Run a small, seeded share of each part, as CI does
    #[arg(long)]
    quick: bool,
    /// Files or folders of programs entered at `top`, for `programs`, `occurs-check` and `faults`;
    /// for `applications`, drivers that lie in the folder of what they drive
    paths: Vec<PathBuf>,
    /// For `builtins`: run only the samples of the predicates that have these names
    #[arg(long, value_name = "NAME", value_delimiter = ' ')]
    only: Vec<String>,
    /// The first seed of the generated programs, and the seed of the planted faults
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// How many programs to generate
    #[arg(long)]
    count: Option<u64>,
    /// Where to keep shrunk programs and missed faults [default: target/validate]
    #[arg(long, value_name = "FOLDER")]
    keep: Option<PathBuf>,
    /// For `traps` and `work`: write the committed file anew, instead of checking it
    #[arg(long)]
    update: bool,
}

impl Args {
    /// The seeds of the programs to generate: `quick` or `full` many, unless told otherwise.
    fn seeds(&self, quick: u64, full: u64) -> Vec<u64> {
        let count = self.count.unwrap_or(if self.quick { quick } else { full });
        (self.seed..self.seed.saturating_add(count)).collect()
    }

    /// The folder in which `part` keeps programs for study.
    fn kept(&self, part: &str) -> PathBuf {
        let default = || shell::target_dir().join("validate");
        self.keep.clone().unwrap_or_else(default).join(part)
    }
}

/// Runs the chosen parts, all of them even if one fails.
pub fn run(args: &Args) -> Result<()> {
    let chosen = |name: &str| args.part.as_deref().is_none_or(|part| part == name);
    let mut failed = Vec::new();
    for (name, part) in PARTS.iter().filter(|part| chosen(part.0)) {
        println!("== {name}");
        let start = Instant::now();
        match part(args) {
            Ok(()) => println!("{name}: passed in {:.1} s", start.elapsed().as_secs_f64()),
            Err(error) => {
                println!("{name}: FAILED: {error:#}");
                failed.push(*name);
            }
        }
    }
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}
