//! The part `occurs-check`: a unification that gets no warning never fails the occurs check.

use std::path::Path;

use anyhow::{Result, ensure};

use super::generated::{Keeper, Written};
use super::observer::{Observer, Watch};
use super::subject::{self, Subject};
use super::{Args, analyser, comparison, generator};
use crate::shell;

#[derive(Default)]
struct Tally {
    /// The heads and `=` goals at which SWI-Prolog raised.
    knots: usize,
    elsewhere: usize,
    warnings: usize,
    unwarned: Vec<String>,
}

pub fn run(args: &Args) -> Result<()> {
    let sfl = shell::sfl()?;
    let inferences = if args.quick { 300_000 } else { 20_000_000 };
    let mut programs = subject::gnu_examples(inferences)?;
    programs.extend(subject::programs_in(&args.paths, inferences)?);
    let announced = |observer: &mut Observer, subject: &Subject| {
        let tally = tally(&sfl, observer, subject)?;
        for complaint in &tally.unwarned {
            println!("{}: {complaint}", subject.name());
        }
        Ok(tally)
    };
    let mut tallies = comparison::with_observers(&programs, announced)?;
    let keeper = Keeper::new(args.kept("occurs-check"));
    tallies.extend(comparison::with_observers(
        &args.seeds(100, 5_000),
        |observer, &seed| {
            let found = announced(
                observer,
                &Written::new(seed, &generator::program(seed))?.subject,
            )?;
            if !found.unwarned.is_empty() {
                keeper.keep(seed, |smaller| {
                    tally(&sfl, observer, smaller).ok()?.unwarned.pop()
                })?;
            }
            Ok(found)
        },
    )?);

    let total = |part: fn(&Tally) -> usize| tallies.iter().map(part).sum::<usize>();
    println!(
        "{} programs, {} warnings: swipl raised at {} unifications, and {} times in a built-in or a library",
        tallies.len(),
        total(|one| one.warnings),
        total(|one| one.knots),
        total(|one| one.elsewhere),
    );
    ensure!(
        total(|one| one.knots) > 0,
        "no run failed the occurs check, so nothing was tested"
    );
    let unwarned = total(|one| one.unwarned.len());
    ensure!(unwarned == 0, "{unwarned} of them were called safe");
    Ok(())
}

fn tally(sfl: &Path, observer: &mut Observer, subject: &Subject) -> Result<Tally> {
    let run = observer.run(subject, Watch::Knots)?;
    let name = subject.name();
    ensure!(
        run.load_errors.is_empty(),
        "{name} does not load: {}",
        run.load_errors[0]
    );
    let findings = analyser::report(sfl, "check --occurs-check", subject)
        .map_err(|error| error.context(name))?
        .diagnostics;
    let mut warnings = Vec::new();
    for found in findings.into_iter().filter(|it| it.code == "occurs-check") {
        // A cause's other unifications stand beneath its first, among notes that warn of nothing.
        let is_warning = |it: &analyser::Remark| {
            it.message == "and here" || it.message.ends_with("may build a cyclic term")
        };
        warnings.extend(found.related.into_iter().filter(is_warning));
        warnings.push(found.at);
    }
    let mut unwarned = Vec::new();
    for knot in &run.knots {
        let mut warned = false;
        for warning in &warnings {
            warned |= warning.starts_in(knot)?;
        }
        if !warned {
            let source = analyser::read_lossy(&knot.file)?;
            let goal: String = source.chars().take(knot.to).skip(knot.from).collect();
            unwarned.push(format!("no warning, but the occurs check fails at {goal}"));
        }
    }
    Ok(Tally {
        knots: run.knots.len(),
        elsewhere: run.knots_elsewhere,
        warnings: warnings.len(),
        unwarned,
    })
}
