//! Runs the `sfl` binary, and reads its JSON.

use std::fs::{self, File};
use std::io::{Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use serde::Deserialize;
use wait_timeout::ChildExt;

use super::claims::Claims;
use super::observer::Span;
use super::subject::Subject;

/// A run that takes longer counts as a hang.
const PATIENCE: Duration = Duration::from_secs(120);

/// The flags under which a report must be sound, the default first.
pub const SETTINGS: &[&str] = &[
    "",
    "--no-early-pruning",
    "--domain pos",
    "--domain flat",
    "--domain flat --pos-first",
    "--pos-first",
    "--amgu classic",
    "--amgu amgu1",
    "--amgu amgu2",
    "--amgu amgu3",
    "--amgu decomposed",
    "--amgu classic --no-early-pruning",
    "--amgu amgu1 --no-early-pruning",
    "--amgu amgu2 --no-early-pruning",
    "--amgu amgu3 --no-early-pruning",
    "--amgu decomposed --no-early-pruning",
];

/// The default setting, and one other that `turn` chooses.
pub fn two_settings(turn: usize) -> [&'static str; 2] {
    [SETTINGS[0], SETTINGS[1 + turn % (SETTINGS.len() - 1)]]
}

#[derive(Debug, Deserialize)]
pub struct Report {
    #[serde(default)]
    pub predicates: Vec<Claims>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug, Deserialize)]
pub struct Diagnostic {
    pub code: String,
    pub severity: String,
    #[serde(flatten)]
    pub at: Remark,
    #[serde(default)]
    pub related: Vec<Remark>,
}

/// What a finding says at one of its places.
#[derive(Debug, Deserialize)]
pub struct Remark {
    pub file: PathBuf,
    pub line: usize,
    pub column: usize,
    pub message: String,
}

impl Remark {
    pub fn starts_in(&self, span: &Span) -> Result<bool> {
        if fs::canonicalize(&self.file)? != fs::canonicalize(&span.file)? {
            return Ok(false);
        }
        let text = read_lossy(&span.file)?;
        let lines_before = text.split_inclusive('\n').take(self.line - 1);
        let offset = lines_before.flat_map(str::chars).count() + self.column - 1;
        Ok((span.from..span.to).contains(&offset))
    }
}

pub fn read_lossy(file: &Path) -> Result<String> {
    let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Runs `sfl` with the words of `line` on `subject`. A panic, a refusal or a hang is an error.
pub fn report(sfl: &Path, line: &str, subject: &Subject) -> Result<Report> {
    let mut command = Command::new(sfl);
    command
        .args(line.split_whitespace())
        .args(&subject.analysed)
        .args(&subject.arguments)
        .args(["--format", "json"]);
    let ended = finish(&mut command)?;
    ensure!(
        matches!(ended.status, Some(0 | 1)),
        "sfl ended with status {:?}: {}",
        ended.status,
        ended.messages.trim()
    );
    serde_json::from_str(&ended.output).context("cannot read the JSON of sfl")
}

/// What a process left behind.
pub struct Ended {
    /// `None` if a signal ended it.
    pub status: Option<i32>,
    pub output: String,
    pub messages: String,
}

/// Runs `command` to its end, unless it hangs.
pub fn finish(command: &mut Command) -> Result<Ended> {
    let (output, messages) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut process = command
        .stdin(Stdio::null())
        .stdout(output.try_clone()?)
        .stderr(messages.try_clone()?)
        .spawn()
        .context("cannot start sfl")?;
    let Some(status) = process.wait_timeout(PATIENCE)? else {
        process.kill()?;
        process.wait()?;
        bail!("sfl gave no answer in {} s", PATIENCE.as_secs());
    };
    Ok(Ended {
        status: status.code(),
        output: contents(output)?,
        messages: contents(messages)?,
    })
}

fn contents(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}
