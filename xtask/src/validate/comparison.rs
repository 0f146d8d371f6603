//! Compares reports with runs, on all cores, and sums up the result.

use std::num::NonZero;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use anyhow::{Result, ensure};

use super::analyser;
use super::claims::{UNLISTED, Verdict, judge};
use super::observer::{Observer, Run, Watch};
use super::questions::Questions;
use super::subject::Subject;

/// Maps `work` over `items` in order. Each thread has an observer of its own.
pub fn with_observers<T: Sync, R: Send>(
    items: &[T],
    work: impl Fn(&mut Observer, &T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let worker = || -> Result<Vec<(usize, R)>> {
        let mut observer = Observer::start()?;
        let mut results = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else {
                return Ok(results);
            };
            let result = work(&mut observer, item)
                .inspect_err(|_| next.store(items.len(), Ordering::Relaxed))?;
            results.push((index, result));
        }
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get);
    let mut results = Vec::new();
    thread::scope(|scope| -> Result<()> {
        let workers: Vec<_> = (0..threads.min(items.len()))
            .map(|_| scope.spawn(worker))
            .collect();
        for worker in workers {
            results.extend(worker.join().expect("a worker panicked")?);
        }
        Ok(())
    })?;
    results.sort_by_key(|result| result.0);
    Ok(results.into_iter().map(|result| result.1).collect())
}

/// What went wrong with one report.
pub struct Failure {
    pub setting: &'static str,
    /// Whether `sfl` gave no report at all.
    pub crashed: bool,
    pub reasons: Vec<String>,
}

/// One run, held against its reports.
#[derive(Default)]
pub struct Comparison {
    pub called: usize,
    pub idle: usize,
    pub patterns: usize,
    /// The claims of the first report that the run tested.
    pub tested: Verdict,
    /// Under the first setting that has one.
    pub failure: Option<Failure>,
}

impl Comparison {
    /// The reports come first, since they say which types the run must test.
    pub fn new(
        sfl: &Path,
        observer: &mut Observer,
        subject: &Subject,
        settings: &[&'static str],
    ) -> Result<Self> {
        let analyse = |setting| analyser::report(sfl, &format!("analyze {setting}"), subject);
        let reports: Vec<_> = settings.iter().map(analyse).collect();
        let claims = reports
            .iter()
            .flatten()
            .flat_map(|report| &report.predicates);
        let run = observe(observer, subject, &Questions::about(claims))?;
        let mut comparison = Self {
            called: run.predicates.len(),
            idle: run.idle,
            patterns: run
                .predicates
                .iter()
                .map(|seen| seen.calls.len() + seen.exits.len())
                .sum(),
            ..Self::default()
        };
        for (index, (&setting, report)) in settings.iter().zip(&reports).enumerate() {
            let reasons = match report {
                Ok(report) => {
                    let mut verdict = judge(&report.predicates, &run.predicates);
                    let mut found = std::mem::take(&mut verdict.contradictions);
                    found.retain(|found| !(subject.is_expanded && found.reason == UNLISTED));
                    if index == 0 {
                        comparison.tested = verdict;
                    }
                    found.iter().map(ToString::to_string).collect()
                }
                Err(error) => vec![format!("{error:#}")],
            };
            if !reasons.is_empty() {
                let crashed = report.is_err();
                comparison.failure = Some(Failure {
                    setting,
                    crashed,
                    reasons,
                });
                break;
            }
        }
        Ok(comparison)
    }

    pub fn print_failure(&self, name: &str) {
        if let Some(Failure {
            setting, reasons, ..
        }) = &self.failure
        {
            let shown = reasons[..reasons.len().min(4)].join("\n  ");
            println!("{name} {setting}: {} wrong\n  {shown}", reasons.len());
        }
    }
}

/// Runs `subject`, which must load cleanly and call something that is watched.
pub fn observe(observer: &mut Observer, subject: &Subject, questions: &Questions) -> Result<Run> {
    let run = observer.run(subject, Watch::Patterns(questions))?;
    let name = subject.program.display();
    ensure!(
        run.load_errors.is_empty(),
        "{name} does not load: {}",
        run.load_errors[0]
    );
    ensure!(
        !run.predicates.is_empty(),
        "{name} called nothing from `{}`",
        subject.goal
    );
    Ok(run)
}

/// Compares each subject under every setting, or under two if `quick`.
pub fn compare_all(sfl: &Path, subjects: &[Subject], quick: bool) -> Result<()> {
    let numbered: Vec<_> = subjects.iter().enumerate().collect();
    conclude(&with_observers(&numbered, |observer, &(turn, subject)| {
        let two = analyser::two_settings(turn);
        let settings = if quick { &two } else { analyser::SETTINGS };
        let comparison = Comparison::new(sfl, observer, subject, settings)?;
        comparison.print_failure(&subject.name());
        Ok(comparison)
    })?)
}

/// Prints the totals, and fails if any comparison did.
pub fn conclude(comparisons: &[Comparison]) -> Result<()> {
    let total = |part: fn(&Comparison) -> usize| comparisons.iter().map(part).sum::<usize>();
    println!(
        "{} programs: {} of {} predicates ran, with {} distinct patterns",
        comparisons.len(),
        total(|one| one.called),
        total(|one| one.called + one.idle),
        total(|one| one.patterns),
    );
    println!(
        "they tested {} facts (ground, free, linear), {} types, {} determinisms and {} formulas",
        total(|one| one.tested.facts),
        total(|one| one.tested.types),
        total(|one| one.tested.determinisms),
        total(|one| one.tested.formulas),
    );
    let failed = total(|one| usize::from(one.failure.is_some()));
    ensure!(failed == 0, "{failed} reports were contradicted or missing");
    Ok(())
}
