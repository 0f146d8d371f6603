//! Holds the signatures and the models against what SWI-Prolog really does.
//!
//! `signatures.pl` and `models.pl` list calls that are harmless, and nothing else is run. `probe.pl`
//! runs variants of them and checks the letters and the types of each signature. The variants that
//! succeed then become programs, whose analysis must allow each real answer, and must reach each goal
//! that the built-in found in its arguments. `gnu` does the first step with GNU Prolog.

mod analysis;
pub mod catalogue;
#[expect(dead_code, reason = "the analyser uses more of it")]
#[path = "../../../sfl-analyzer/src/builtins/dialect.rs"]
mod dialect;
mod gnu;
mod probe;
#[expect(dead_code, reason = "the analyser uses more of it")]
#[path = "../../../sfl-analyzer/src/builtins/signature.rs"]
mod signature;
#[path = "../../../sfl-analyzer/src/builtins/table/mod.rs"]
mod table;
#[path = "../../../sfl-analyzer/src/builtins/types.rs"]
mod types;

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use crate::shell;
use dialect::Dialect;
use probe::Prober;
use signature::Signature;
use types::{ArgTypes, Provenance};

/// The file's name, its text, and how many of a sample's cases are analysed, quickly and in full.
const SAMPLES: [(&str, &str, [usize; 2]); 2] = [
    ("signatures.pl", include_str!("signatures.pl"), [2, 10]),
    ("models.pl", include_str!("models.pl"), [12, 150]),
];

/// SWI-Prolog itself crashes or hangs on a few odd arguments, which costs a sample each time.
const MOST_LOST_SAMPLES: usize = 10;

pub fn run(quick: bool) -> Result<()> {
    catalogue::validate(quick)?;
    let sfl = shell::sfl()?;
    let prober = Prober::new(if quick { 10 } else { 200 })?;
    let (mut faults, mut lost) = (gnu::probe()?, Vec::new());
    let mut tested_signatures = BTreeSet::new();
    for (name, text, cases) in SAMPLES {
        let probed = prober.run(name, text)?;
        let imports = text.lines().filter(|line| line.starts_with(":-"));
        let imports: Vec<_> = imports.collect();
        let (mut calls, mut analysed, mut facts) = (0, 0, 0);
        for sample in &probed.samples {
            let mut signatures = swi_signatures().map(|it| (it.name, it.arity()));
            tested_signatures.extend(signatures.find(|&it| it == (&sample.name, sample.arity)));
            let cases = sample.spread(cases[usize::from(!quick)]);
            let verdict = analysis::judge(&sfl, prober.folder(), &imports, &cases)?;
            calls += sample.calls;
            analysed += cases.len();
            facts += verdict.facts;
            // The shortest call shows a fault best.
            let found = sample.faults.iter().chain(&verdict.faults);
            faults.extend(found.min_by_key(|fault| fault.len()).cloned());
        }
        println!(
            "{name}: {} samples, {calls} calls, {analysed} of them analysed, {facts} facts tested",
            probed.samples.len()
        );
        ensure!(facts > 0, "the analysis of {name} claimed nothing");
        lost.extend(probed.lost);
    }
    let signatures = swi_signatures().count();
    println!(
        "{} of the {signatures} signatures were run",
        tested_signatures.len()
    );
    for sample in &lost {
        println!("not tested, since swipl crashed or hung on a variant: {sample}");
    }
    for fault in &faults {
        println!("wrong: {fault}");
    }
    ensure!(faults.is_empty(), "{} samples show a fault", faults.len());
    ensure!(
        lost.len() <= MOST_LOST_SAMPLES,
        "swipl did not get through {} samples",
        lost.len()
    );
    Ok(())
}

fn swi_signatures() -> impl Iterator<Item = &'static Signature> {
    let all = (table::TOPICS.iter().copied().flatten()).chain(table::exports::SIGNATURES);
    all.filter(|signature| signature.dialect == Dialect::Swi)
}
