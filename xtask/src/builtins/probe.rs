//! Runs `probe.pl` in a temporary folder, and reads what it saw.

use std::fmt::Write as _;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;
use wait_timeout::ChildExt;

use super::signature::{ArgEffect, Need, Signature};
use super::{MOST_LOST_SAMPLES, swi_signatures};
use crate::shell;
use crate::validate::claims::Seen;

pub const GOALS: &str = include_str!("goals.pl");

const PROGRAM: [(&str, &str); 4] = [
    ("probe.pl", include_str!("probe.pl")),
    ("variants.pl", include_str!("variants.pl")),
    ("letters.pl", include_str!("letters.pl")),
    ("goals.pl", GOALS),
];

/// A sample that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(30);

const REPORT: &str = "report.jsonl";

/// What became of the variants of one sample.
#[derive(Deserialize)]
pub struct Sample {
    pub name: String,
    pub arity: usize,
    pub calls: usize,
    pub faults: Vec<String>,
    cases: Vec<Case>,
}

/// A variant that succeeded.
#[derive(Deserialize)]
pub struct Case {
    /// Its variables are `V0`, `V1` and so on.
    pub goal: String,
    pub variables: usize,
    pub answers: Vec<Answer>,
    /// It called the goal `tripwire`.
    pub trips: bool,
}

#[derive(Deserialize)]
pub struct Answer {
    pub seen: Seen,
    /// The list of the variables' values, or `_` if they cannot be written.
    pub values: String,
}

impl Sample {
    /// At most `count` cases, taken at even steps, and all that called the planted goal.
    pub fn spread(&self, count: usize) -> Vec<&Case> {
        let step = self.cases.len().div_ceil(count).max(1);
        let cases = self.cases.iter().enumerate();
        let taken = cases.filter(|(at, case)| at % step == 0 || case.trips);
        taken.map(|(_, case)| case).collect()
    }
}

#[derive(Default)]
pub struct Probed {
    pub samples: Vec<Sample>,
    /// The samples during which swipl crashed or hung.
    pub lost: Vec<String>,
}

pub struct Prober {
    swipl: PathBuf,
    folder: TempDir,
    mutants: usize,
}

impl Prober {
    pub fn new(mutants: usize) -> Result<Self> {
        let swipl = shell::tool("swipl", "install SWI-Prolog")?;
        let folder = tempfile::tempdir()?;
        for (name, text) in PROGRAM {
            fs::write(folder.path().join(name), text)?;
        }
        fs::write(
            folder.path().join("table.pl"),
            signatures_as_facts(swi_signatures())?,
        )?;
        Ok(Self {
            swipl,
            folder,
            mutants,
        })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn run(&self, name: &str, samples: &str) -> Result<Probed> {
        fs::write(self.folder().join(name), samples)?;
        let mut probed = Probed::default();
        loop {
            let status = self.resume(name, probed.samples.len() + probed.lost.len())?;
            let report = fs::read_to_string(self.folder().join(REPORT))?;
            let mut unfinished = None;
            for line in report.split_inclusive('\n') {
                let (sample, result) = line.split_once('\t').unwrap_or((line, ""));
                if result.ends_with('\n') {
                    let read = serde_json::from_str(result);
                    probed
                        .samples
                        .push(read.with_context(|| sample.to_owned())?);
                } else {
                    unfinished = Some(sample.to_owned());
                }
            }
            if status.is_some_and(|status| status.success()) {
                return Ok(probed);
            }
            // An exit code means that the probe itself went wrong.
            let is_swipl_at_fault = status.is_none_or(|status| status.code().is_none());
            let messages = fs::read(self.folder().join("messages.log"))?;
            let messages = String::from_utf8_lossy(&messages[messages.len().saturating_sub(600)..]);
            ensure!(
                is_swipl_at_fault && unfinished.is_some() && probed.lost.len() <= MOST_LOST_SAMPLES,
                "swipl stopped in {name}, at {unfinished:?}: {messages}"
            );
            probed.lost.extend(unfinished);
        }
    }

    /// Runs the samples after the first `skipped`. `None` stands for a hang.
    fn resume(&self, name: &str, skipped: usize) -> Result<Option<ExitStatus>> {
        let report = File::create(self.folder().join(REPORT))?;
        let mut swipl = Command::new(&self.swipl)
            .args(["-f", "none", "--no-packs", "probe.pl", "--", name])
            .args([&self.mutants.to_string(), &skipped.to_string(), REPORT])
            .current_dir(self.folder())
            .env("LANG", "C.UTF-8")
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(self.folder().join("messages.log"))?)
            .spawn()
            .context("cannot start swipl")?;
        let mut written = 0;
        loop {
            if let Some(status) = swipl.wait_timeout(PATIENCE)? {
                return Ok(Some(status));
            }
            let length = report.metadata()?.len();
            if length == written {
                swipl.kill()?;
                swipl.wait()?;
                return Ok(None);
            }
            written = length;
        }
    }
}

/// `signature(Name, Arity, Effects, Needs, Types)`, with the letters as lists.
pub fn signatures_as_facts<'a>(signatures: impl Iterator<Item = &'a Signature>) -> Result<String> {
    let mut facts = String::new();
    for signature in signatures {
        let (name, arity) = (signature.name.escape_default(), signature.arity());
        let effects: Vec<_> = signature.effects().iter().map(effect_letter).collect();
        let needs: Vec<Vec<_>> = (signature.instantiation().alternatives())
            .map(|needs| (0..arity).map(|at| need_letter(needs.get(at))).collect())
            .collect();
        let types = (signature.types().iter())
            .map(|it| format!("type({:?}, {:?}, {})", it.success, it.fresh, it.raises));
        let types = types.collect::<Vec<_>>().join(", ").to_lowercase();
        writeln!(
            facts,
            "signature('{name}', {arity}, {effects:?}, {needs:?}, [{types}])."
        )?;
    }
    Ok(facts)
}

fn effect_letter(effect: &ArgEffect) -> char {
    match effect {
        ArgEffect::Inspected => '_',
        ArgEffect::WasNonvar => 'N',
        ArgEffect::WasGround => 'G',
        ArgEffect::Ground => 'g',
        ArgEffect::Linear => 'l',
        ArgEffect::Any => 'a',
        ArgEffect::Havoc | ArgEffect::Goal(_) => 's',
        ArgEffect::Store => 'w',
    }
}

fn need_letter(need: Option<&Need>) -> char {
    match need {
        None | Some(Need::Nothing) => '_',
        Some(Need::Ground) => 'g',
        Some(_) => 'n',
    }
}
