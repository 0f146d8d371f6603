//! `cargo xtask validate`: holds our results against real unification and real runs.

use std::time::Instant;

use anyhow::{Result, ensure};

/// A part's name, and the function that runs it.
type Part = (&'static str, fn(&Args) -> Result<()>);

/// Every part, in the order in which they run.
const PARTS: &[Part] = &[
    // A part is one line, such as: ("reader", |args| crate::reader::run(args.quick)),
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
