//! The part `faults`: plants faults that raise an instantiation error, and counts those found.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::analyser::{self, Diagnostic};
use super::observer::{self, Observer, Outcome, Span, Watch};
use super::subject::{self, Subject};
use super::{Args, comparison};
use crate::shell;

/// The percentage of faults that must be found.
const TARGET: usize = 80;

/// A fault, as `prolog/mutations.pl` lists it.
#[derive(Deserialize)]
struct Fault {
    kind: String,
    /// Ranges of characters in ascending order, each with its new text.
    edits: Vec<(usize, usize, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Found {
    AsError,
    AsWarning,
    /// Reported, but neither at the goal that raises nor at the fault. This counts as missed.
    Elsewhere,
    Not,
}

struct Planter<'a> {
    sfl: &'a Path,
    kept: &'a Path,
    seed: u64,
    /// How many faults to try in one program, and how many that raise are enough.
    tries: usize,
    enough: usize,
}

pub fn run(args: &Args) -> Result<()> {
    let inferences = if args.quick { 100_000 } else { 1_000_000 };
    let mut programs = subject::gnu_examples(inferences)?;
    programs.extend(subject::programs_in(
        &[observer::resource("programs")],
        inferences,
    )?);
    programs.extend(subject::programs_in(&args.paths, inferences)?);
    let (tries, enough, least) = if args.quick {
        (6, 2, 10)
    } else {
        (150, 15, 200)
    };
    let (sfl, kept) = (shell::sfl()?, args.kept("faults"));
    fs::create_dir_all(&kept)?;
    let planter = Planter {
        sfl: &sfl,
        kept: &kept,
        seed: args.seed,
        tries,
        enough,
    };
    let numbered: Vec<_> = programs.iter().enumerate().collect();
    let results = comparison::with_observers(&numbered, |observer, &(number, program)| {
        (planter.plant(observer, number, program)).with_context(|| program.name())
    })?;

    let mut rows: BTreeMap<&str, [usize; 4]> = BTreeMap::new();
    for (kind, found) in results.iter().flatten() {
        for row in [kind, "all"] {
            rows.entry(row).or_default()[*found as usize] += 1;
        }
    }
    println!(
        "{:20} planted  error  warning  elsewhere  unreported",
        "fault"
    );
    for (kind, counts @ [error, warning, elsewhere, not]) in &rows {
        let planted: usize = counts.iter().sum();
        println!("{kind:20} {planted:7} {error:6} {warning:8} {elsewhere:10} {not:11}");
    }
    let all = rows.get("all").copied().unwrap_or_default();
    let planted: usize = all.iter().sum();
    ensure!(
        planted >= least,
        "only {planted} faults raise an instantiation error"
    );
    let share = 100 * (all[0] + all[1]) / planted;
    println!(
        "{share}% found in {} programs, {}% as errors; the missed ones are in {}",
        results.iter().filter(|faults| !faults.is_empty()).count(),
        100 * all[0] / planted,
        kept.display()
    );
    // The quick sample is too small to hold to the target itself.
    let needed = if args.quick { TARGET / 2 } else { TARGET };
    ensure!(share >= needed, "fewer than {needed}% were found");
    Ok(())
}

impl Planter<'_> {
    fn plant(
        &self,
        observer: &mut Observer,
        number: usize,
        original: &Subject,
    ) -> Result<Vec<(String, Found)>> {
        let run = observer.run(original, Watch::Outcome)?;
        ensure!(
            run.load_errors.is_empty(),
            "it does not load: {}",
            run.load_errors[0]
        );
        if !matches!(run.outcome, Outcome::Done | Outcome::Limit) {
            println!(
                "{} is left out: as it stands, it ends in {:?}",
                original.name(),
                run.outcome
            );
            return Ok(Vec::new());
        }
        let known = self.findings(original)?;
        let source = analyser::read_lossy(&original.program)?;

        // The copy lies among copies of its neighbours, which it may include.
        let folder = tempfile::tempdir()?;
        for file in subject::prolog_files(original.program.parent().expect("it is a file"))? {
            let copy = folder.path().join(file.file_name().expect("it is a file"));
            fs::write(copy, fs::read(&file)?)?;
        }
        let program = fs::canonicalize(folder.path())?.join(original.name() + ".pl");
        let mutant = Subject {
            analysed: vec![program.clone()],
            program,
            ..original.clone()
        };
        fs::write(&mutant.program, &source)?;

        let mut results = Vec::new();
        for (index, fault) in self
            .faults(&mutant.program)?
            .iter()
            .take(self.tries)
            .enumerate()
        {
            let (text, edited) = fault.apply(&source, &mutant.program);
            fs::write(&mutant.program, &text)?;
            let run = observer.run(&mutant, Watch::Outcome)?;
            if run.outcome != Outcome::InstantiationError || !run.load_errors.is_empty() {
                continue;
            }
            // Where the observer cannot name the goal, only a finding at the fault counts.
            let raising = run.last_goal.unwrap_or_else(|| edited[0].clone());
            let mut findings = self.findings(&mutant)?;
            findings.retain(|new| {
                !known
                    .iter()
                    .any(|old| (old.line, &old.message) == (new.line, &new.message))
            });
            let found = grade(&findings, &raising, &edited)?;
            if found > Found::AsWarning {
                let line = |text: &str, span: &Span| {
                    1 + text.chars().take(span.from).filter(|c| *c == '\n').count()
                };
                let note = format!(
                    "\n% Entry {}: {} at line {}; raises at {}:{}.\n",
                    mutant.goal,
                    fault.kind,
                    line(&text, &edited[0]),
                    raising.file.file_name().unwrap_or_default().display(),
                    line(&analyser::read_lossy(&raising.file)?, &raising),
                );
                let name = format!("{}_{number}_{index}.pl", original.name());
                fs::write(self.kept.join(name), text + &note)?;
                self.keep_included(folder.path(), &source)?;
            }
            results.push((fault.kind.clone(), found));
            if results.len() == self.enough {
                break;
            }
        }
        Ok(results)
    }

    /// Copies the files that `source` includes from `folder`, so that a kept program runs.
    fn keep_included(&self, folder: &Path, source: &str) -> Result<()> {
        for file in subject::prolog_files(folder)? {
            let stem = file.file_stem().unwrap_or_default().display();
            if source.contains(&format!(":- include({stem})")) {
                let text = analyser::read_lossy(&file)?;
                fs::write(self.kept.join(format!("{stem}.pl")), &text)?;
                self.keep_included(folder, &text)?;
            }
        }
        Ok(())
    }

    /// All faults that fit `file`, shuffled, with the kinds taking turns.
    fn faults(&self, file: &Path) -> Result<Vec<Fault>> {
        let lister = observer::resource("prolog/mutations.pl");
        let listing = shell::output(observer::swipl()?.arg(lister).arg("--").arg(file))?;
        let mut faults = listing
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<Vec<Fault>, _>>()?;
        fastrand::Rng::with_seed(self.seed).shuffle(&mut faults);
        let mut counts: BTreeMap<String, usize> = BTreeMap::new();
        faults.sort_by_cached_key(|fault| {
            *counts
                .entry(fault.kind.clone())
                .and_modify(|count| *count += 1)
                .or_default()
        });
        Ok(faults)
    }

    fn findings(&self, subject: &Subject) -> Result<Vec<Diagnostic>> {
        let mut findings = analyser::report(self.sfl, "check", subject)?.diagnostics;
        findings.retain(|finding| finding.code == "instantiation" && finding.severity != "note");
        Ok(findings)
    }
}

fn grade(findings: &[Diagnostic], raising: &Span, edited: &[Span]) -> Result<Found> {
    let mut best = Found::Not;
    for finding in findings {
        let mut in_place = false;
        for span in edited.iter().chain([raising]) {
            in_place |= finding.starts_in(span)?;
        }
        best = best.min(match (in_place, finding.severity.as_str()) {
            (true, "error") => Found::AsError,
            (true, _) => Found::AsWarning,
            (false, _) => Found::Elsewhere,
        });
    }
    Ok(best)
}

impl Fault {
    /// The faulty text, and where the edits lie in it once it is written to `file`.
    fn apply(&self, source: &str, file: &Path) -> (String, Vec<Span>) {
        let source: Vec<char> = source.chars().collect();
        let (mut text, mut spans, mut done) = (Vec::new(), Vec::new(), 0);
        for (from, to, replacement) in &self.edits {
            text.extend(&source[done..*from]);
            let start = text.len();
            text.extend(replacement.chars());
            spans.push(Span {
                file: file.to_owned(),
                from: start,
                to: text.len(),
            });
            done = *to;
        }
        text.extend(&source[done..]);
        (text.into_iter().collect(), spans)
    }
}
