//! `cargo xtask ci`: runs what CI runs.

use std::time::Instant;

use anyhow::{Result, ensure};
use clap::builder::PossibleValuesParser;

use crate::shell::{self, cargo};
use crate::{layering, package};

/// A step's name, and the function that runs it.
type Step = (&'static str, fn() -> Result<()>);

const STEPS: &[Step] = &[
    ("format", || run_cargo("fmt --all --check")),
    ("tests", || run_cargo("test --workspace")),
    ("clippy", || clippy("--workspace --all-features")),
    ("check", || run_cargo("check --workspace --locked")),
    ("docs", docs),
    ("features", features),
    ("layering", layering::check),
    ("package", package::check_contents),
    ("validate", || run_cargo("xtask validate --quick")),
];

#[derive(clap::Args)]
pub struct Args {
    /// The steps to run, instead of all
    #[arg(value_parser = step_names())]
    steps: Vec<String>,
    /// Steps to leave out
    #[arg(long, value_name = "STEPS", value_delimiter = ',', value_parser = step_names())]
    skip: Vec<String>,
}

fn step_names() -> PossibleValuesParser {
    PossibleValuesParser::new(STEPS.iter().map(|step| step.0))
}

/// Runs the chosen steps, all of them even if one fails.
pub fn run(args: &Args) -> Result<()> {
    let among = |names: &[String], name: &str| names.iter().any(|own| own == name);
    let chosen =
        |name| (args.steps.is_empty() || among(&args.steps, name)) && !among(&args.skip, name);
    let (mut passed, mut failed) = (0, Vec::new());
    for &(name, step) in STEPS.iter().filter(|step| chosen(step.0)) {
        println!("== {name}");
        let start = Instant::now();
        match step() {
            Ok(()) => {
                println!("{name}: passed in {:.0} s", start.elapsed().as_secs_f64());
                passed += 1;
            }
            Err(error) => {
                println!("{name}: FAILED: {error:#}");
                failed.push(name);
            }
        }
    }
    println!("steps: {passed} passed, {} failed", failed.len());
    ensure!(failed.is_empty(), "failed: {}", failed.join(", "));
    Ok(())
}

fn run_cargo(line: &str) -> Result<()> {
    shell::run(&mut cargo(line))
}

fn clippy(selection: &str) -> Result<()> {
    run_cargo(&format!(
        "clippy {selection} --all-targets -- --deny warnings"
    ))
}

fn docs() -> Result<()> {
    let mut command = cargo("doc --workspace --exclude xtask --lib --all-features --no-deps");
    shell::run(command.env("RUSTDOCFLAGS", "--deny warnings"))
}

/// Each crate has one feature. A crate is built alone, so that no other turns that feature on.
fn features() -> Result<()> {
    for name in package::CRATES {
        clippy(&format!("--package {name} --no-default-features"))?;
        run_cargo(&format!("check --package {name} --all-features"))?;
    }
    run_cargo("test --quiet --all-features -p sharing-core -p pos-bdd -p sfl-unify")
}
