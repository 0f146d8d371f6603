//! Runs `probe.pl` in a temporary folder, and reads what it saw.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;
use wait_timeout::ChildExt;

use super::{Dialect, facts, written_out};
use crate::shell;
use crate::validate::claims::Seen;

pub const GOALS: &str = include_str!("goals.pl");

const PROGRAM: [(&str, &str); 5] = [
    ("probe.pl", include_str!("probe.pl")),
    ("pool.pl", include_str!("pool.pl")),
    ("variants.pl", include_str!("variants.pl")),
    ("promises.pl", include_str!("promises.pl")),
    ("goals.pl", GOALS),
];

/// A call that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(20);

/// SWI-Prolog itself crashes or hangs on a few odd arguments. More in one file is a fault of ours.
const MOST_LOST_CALLS: usize = 16;

const REPORT: &str = "report.jsonl";

/// Its first line has the numbers of the sample and of the variant that is running.
const PROGRESS: &str = "progress.log";

/// What became of the variants of one sample.
#[derive(Deserialize)]
pub struct Sample {
    pub name: String,
    pub arity: usize,
    pub calls: usize,
    pub faults: Vec<String>,
    /// The modes of the record that a call has put to the test.
    pub modes: Vec<usize>,
    /// Those that are to be analysed.
    pub cases: Vec<Case>,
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
    /// The list of the variables' values, and after it the tests that tell their strings.
    pub values: String,
}

#[derive(Default)]
pub struct Probed {
    pub samples: Vec<Sample>,
    /// The calls during which swipl crashed or hung.
    pub lost: Vec<String>,
}

pub struct Prober {
    swipl: PathBuf,
    folder: TempDir,
    quick: bool,
    only: Vec<String>,
}

impl Prober {
    pub fn new(quick: bool, only: &[String]) -> Result<Self> {
        let swipl = shell::tool("swipl", "install SWI-Prolog")?;
        let folder = tempfile::tempdir()?;
        for (name, text) in PROGRAM {
            fs::write(folder.path().join(name), text)?;
        }
        let records = written_out().filter(|record| record.dialect == Dialect::Swi);
        let facts = facts::of_records(records)?;
        fs::write(folder.path().join("records.pl"), facts)?;
        Ok(Self {
            swipl,
            folder,
            quick,
            only: only.to_vec(),
        })
    }

    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    /// After a crash, a new process starts again at that sample, and leaves the fatal call out.
    pub fn run(&self, name: &str, samples: &str) -> Result<Probed> {
        let read = |name| fs::read(self.folder().join(name));
        fs::write(self.folder().join(name), samples)?;
        let (mut probed, mut fatal) = (Probed::default(), Vec::<String>::new());
        loop {
            let status = self.resume(name, probed.samples.len(), &fatal)?;
            let report = String::from_utf8(read(REPORT)?)?;
            for line in report.split_inclusive('\n').filter(|it| it.ends_with('\n')) {
                match line.strip_prefix("lost\t") {
                    Some(call) if probed.lost.iter().any(|it| it == call.trim()) => {}
                    Some(call) => probed.lost.push(call.trim().to_owned()),
                    None => probed.samples.push(serde_json::from_str(line)?),
                }
            }
            if status.is_some_and(|status| status.success()) {
                return Ok(probed);
            }
            // An exit code means that the probe itself went wrong.
            let is_swipl_at_fault = status.is_none_or(|status| status.code().is_none());
            let place = String::from_utf8(read(PROGRESS)?)?.trim().to_owned();
            let messages = read("messages.log")?;
            let messages = String::from_utf8_lossy(&messages[messages.len().saturating_sub(600)..]);
            ensure!(
                is_swipl_at_fault && !fatal.contains(&place) && fatal.len() < MOST_LOST_CALLS,
                "swipl stopped in {name}, at {place}: {messages}"
            );
            fatal.push(place);
        }
    }

    /// Runs the samples after the first `skipped`. `None` stands for a hang.
    fn resume(&self, name: &str, skipped: usize, fatal: &[String]) -> Result<Option<ExitStatus>> {
        File::create(self.folder().join(REPORT))?;
        File::create(self.folder().join(PROGRESS))?;
        let mut swipl = Command::new(&self.swipl)
            .args(["-f", "none", "--no-packs", "probe.pl", "--", name])
            .arg(if self.quick { "quick" } else { "full" })
            .args([skipped.to_string(), format!("[{}]", fatal.join(","))])
            .args(&self.only)
            .current_dir(self.folder())
            .env("LANG", "C.UTF-8")
            .envs(["HOME", "TMP", "TEMP", "TMPDIR"].map(|name| (name, self.folder())))
            .stdin(Stdio::null())
            .stdout(Stdio::null())
            .stderr(File::create(self.folder().join("messages.log"))?)
            .spawn()
            .context("cannot start swipl")?;
        let mut last = None;
        loop {
            if let Some(status) = swipl.wait_timeout(PATIENCE)? {
                return Ok(Some(status));
            }
            let place = Some(fs::read(self.folder().join(PROGRESS))?);
            if place == last {
                swipl.kill()?;
                swipl.wait()?;
                return Ok(None);
            }
            last = place;
        }
    }
}
