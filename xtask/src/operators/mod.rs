//! `cargo xtask validate operators`: the abstract operators against real unification.

mod misses;
mod optimality;
#[path = "../../../sfl-unify/tests/oracle/mod.rs"]
mod oracle;
mod sampled;
mod small;
mod witness;

use anyhow::{Result, anyhow, ensure};
use sfl_unify::{Narrow, Operator, Wide};

/// Runs the random cases, the comparison of the operators, and every small case.
pub fn run(quick: bool) -> Result<()> {
    let scale = if quick { 1 } else { 100 };
    // The oracle is a test's, so it reports by panicking.
    let checks = std::thread::spawn(move || {
        random_cases(scale);
        oracle::precision::compare(5000 * scale)
    });
    let gains = checks
        .join()
        .map_err(|_| anyhow!("a random case failed, as shown above"))?;
    println!(
        "of {} random unifications, the share with a more precise result:",
        gains.cases
    );
    for (better, worse, count) in &gains.pairs {
        println!(
            "  {better:>10} than {worse:<8} {:5.1}%",
            100.0 * *count as f64 / gains.cases as f64
        );
    }
    let share = gains.share(Operator::Refined, Operator::Amgu3);
    ensure!(
        share >= 0.08,
        "refined beats amgu3 on less than 8% of the cases"
    );
    optimality::run(if quick { 5 } else { 7 }, 10_000 * scale, 20_000 * scale)?;
    sampled::run(50 * scale)
}

fn random_cases(scale: usize) {
    let mut total = 0;
    let steps = oracle::steps::<Narrow>();
    for (name, _) in &steps {
        let weight = match *name {
            "unify" => 12_000,
            "return_from_call" => 6000,
            _ => 500,
        };
        oracle::check::<Narrow>(name, weight * scale);
        oracle::check::<Wide>(name, weight * scale / 10);
        total += weight * scale * 11 / 10;
    }
    oracle::product::check::<Narrow>(50 * scale);
    println!(
        "{total} random cases of {} kinds of step, and {} of each on a product: no contradiction",
        steps.len(),
        50 * scale
    );
}
