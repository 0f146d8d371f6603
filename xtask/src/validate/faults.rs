//! The part `faults`: plants faults that make a run raise an error, and counts those found.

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

/// Faults that raise one kind of error, and that one check is for.
#[derive(Clone, Copy)]
struct Family {
    code: &'static str,
    /// The program that lists the faults, and which of its kinds belong here.
    lister: &'static str,
    has_kind: fn(&str) -> bool,
    raises: Outcome,
    /// The percentage that must be found.
    floor: usize,
}

const FAMILIES: [Family; 3] = [
    Family {
        code: "instantiation",
        lister: "prolog/mutations.pl",
        has_kind: |_| true,
        raises: Outcome::InstantiationError,
        floor: 80,
    },
    Family {
        code: "type",
        lister: "prolog/slips.pl",
        has_kind: |kind| kind != "missing cut",
        raises: Outcome::Exception,
        floor: 50,
    },
    Family {
        code: "determinism",
        lister: "prolog/slips.pl",
        has_kind: |kind| kind == "missing cut",
        raises: Outcome::Exception,
        floor: 30,
    },
];

/// A fault, as its lister prints it.
#[derive(Deserialize)]
struct Fault {
    kind: String,
    /// Ranges of characters in ascending order, each with its new text.
    edits: Vec<(usize, usize, String)>,
    /// Goes before the program. Without the edits, it must change nothing.
    #[serde(default)]
    declaration: String,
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
    family: Family,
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
    let results = FAMILIES.map(|family| measure(args, family, &programs));
    results.into_iter().collect()
}

fn measure(args: &Args, family: Family, programs: &[Subject]) -> Result<()> {
    let (tries, enough, least) = if args.quick { (6, 2, 5) } else { (150, 15, 50) };
    let (sfl, kept) = (shell::sfl()?, args.kept("faults"));
    fs::create_dir_all(&kept)?;
    let planter = Planter {
        family,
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
        family.code
    );
    for (kind, counts @ [error, warning, elsewhere, not]) in &rows {
        let planted: usize = counts.iter().sum();
        println!("{kind:20} {planted:7} {error:6} {warning:8} {elsewhere:10} {not:11}");
    }
    let all = rows.get("all").copied().unwrap_or_default();
    let planted: usize = all.iter().sum();
    ensure!(planted >= least, "only {planted} faults raise an error");
    let share = 100 * (all[0] + all[1]) / planted;
    println!(
        "{share}% found in {} programs, {}% as errors; the missed ones are in {}",
        results.iter().filter(|faults| !faults.is_empty()).count(),
        100 * all[0] / planted,
        kept.display()
    );
    // The quick sample is too small to hold to the target itself.
    let needed = if args.quick {
        family.floor / 2
    } else {
        family.floor
    };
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
        let (outcome, known) = (run.outcome, self.findings(original)?);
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
            let mut declared = None;
            if !fault.declaration.is_empty() {
                fs::write(&mutant.program, fault.declaration.clone() + &source)?;
                if observer.run(&mutant, Watch::Outcome)?.outcome != outcome {
                    continue;
                }
                declared = Some(self.findings(&mutant)?);
            }
            let known = declared.as_ref().unwrap_or(&known);
            let (text, edited) = fault.apply(&source, &mutant.program);
            fs::write(&mutant.program, &text)?;
            let run = observer.run(&mutant, Watch::Outcome)?;
            if run.outcome != self.family.raises || !run.load_errors.is_empty() {
                continue;
            }
            // Where the observer cannot name the goal, only a finding at the fault counts.
            let raising = run.last_goal.unwrap_or_else(|| edited[0].clone());
            let mut findings = self.findings(&mutant)?;
            findings.retain(|new| {
                !known
                    .iter()
                    .any(|old| (old.at.line, &old.at.message) == (new.at.line, &new.at.message))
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
                let name = format!(
                    "{}_{}_{number}_{index}.pl",
                    self.family.code,
                    original.name()
                );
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
        let lister = observer::resource(self.family.lister);
        let listing = shell::output(observer::swipl()?.arg(lister).arg("--").arg(file))?;
        let mut faults = listing
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<Vec<Fault>, _>>()?;
        faults.retain(|fault| (self.family.has_kind)(&fault.kind));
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
        findings.retain(|finding| finding.code == self.family.code && finding.severity != "note");
        Ok(findings)
    }
}

fn grade(findings: &[Diagnostic], raising: &Span, edited: &[Span]) -> Result<Found> {
    let mut best = Found::Not;
    for finding in findings {
        let mut in_place = false;
        for span in edited.iter().chain([raising]) {
            in_place |= finding.at.starts_in(span)?;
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
        let mut text: Vec<char> = self.declaration.chars().collect();
        let (mut spans, mut done) = (Vec::new(), 0);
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
