//! Holds the records and the models against what SWI-Prolog really does.
//!
//! The files of `samples/` list calls that are harmless, and nothing else is run. `probe.pl` runs
//! variants of them, and checks all that the record says of each. Variants that succeed then become
//! programs, whose analysis must allow each real answer, and must reach each goal that the built-in
//! found in its arguments. `gnu` does the first step with GNU Prolog, and `coverage` finds the
//! records that nothing has run.

mod analysis;
pub mod catalogue;
mod coverage;
mod facts;
mod gnu;
mod probe;

#[path = "../../../sfl-analyzer/src/builtins/dialect.rs"]
mod dialect;
#[path = "../../../sfl-analyzer/src/builtins/notation.rs"]
mod notation;
#[path = "../../../sfl-analyzer/src/builtins/primitive.rs"]
mod primitive;
#[expect(dead_code, reason = "the analyser uses more of it")]
#[path = "../../../sfl-analyzer/src/builtins/record.rs"]
mod record;
#[path = "../../../sfl-analyzer/src/builtins/records/mod.rs"]
mod records;
#[path = "../../../sfl-analyzer/src/builtins/types.rs"]
mod types;

use anyhow::{Result, ensure};

use crate::shell;
use coverage::Coverage;
use dialect::Dialect;
use primitive::Primitive;
use probe::Prober;
use record::{ArgEffect, ArgRole, Description, Need, Record, Traits};
use types::{ArgTypes, BuiltinType, Provenance};

macro_rules! samples {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("samples/", $name)))),*]
    };
}

/// The name and the text of each file. Each has a process of its own.
const SAMPLES: &[(&str, &str)] = samples![
    "signatures.pl",
    "system.pl",
    "packages.pl",
    "models.pl",
    "solvers.pl"
];

/// With `only`, just the samples of the predicates that have those names.
pub fn run(quick: bool, only: &[String]) -> Result<()> {
    let sfl = shell::sfl()?;
    let prober = Prober::new(quick, only)?;
    let (mut faults, mut coverage) = (Vec::new(), Coverage::default());
    if only.is_empty() {
        catalogue::validate(quick)?;
        faults = gnu::probe(&mut coverage)?;
    }
    let mut all_facts = 0;
    for (name, text) in SAMPLES {
        let probed = prober.run(name, text)?;
        let imports = text
            .lines()
            .filter(|line| line.starts_with(":- use_module"));
        let imports: Vec<_> = imports.collect();
        let (mut calls, mut analysed, mut facts) = (0, 0, 0);
        for sample in &probed.samples {
            coverage.add_sample(sample);
            let verdict = analysis::judge(&sfl, prober.folder(), &imports, &sample.cases)?;
            calls += sample.calls;
            analysed += sample.cases.len();
            facts += verdict.facts;
            // The shortest calls show a fault best.
            let mut found: Vec<_> = sample.faults.iter().chain(&verdict.faults).collect();
            found.sort_by_key(|fault| fault.len());
            for fault in found.iter().take(FAULTS_SHOWN) {
                println!("wrong: {fault}");
            }
            faults.extend(found.first().copied().cloned());
        }
        for call in &probed.lost {
            println!("not tested, since swipl crashed or hung: {call}");
        }
        println!(
            "{name}: {} samples, {calls} calls, {analysed} of them analysed, {facts} facts tested",
            probed.samples.len()
        );
        all_facts += facts;
    }
    ensure!(all_facts > 0, "the analysis claimed nothing");
    if only.is_empty() {
        faults.extend(coverage.report(quick));
    }
    ensure!(faults.is_empty(), "{} faults", faults.len());
    Ok(())
}

const FAULTS_SHOWN: usize = 4;

fn written_out() -> impl Iterator<Item = &'static Record> {
    records::LINES.iter().map(records::Line::record)
}
