//! Running a binary on a project, unless an earlier comparison has.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use serde::de::IgnoredAny;
use sha2::{Digest, Sha256};
use tempfile::NamedTempFile;

use super::projects::PublicProject;
use crate::shell;

/// A run that takes longer counts as a hang.
const PATIENCE_SECONDS: &str = "900";

/// The status by which `timeout` tells of a hang.
const TIMED_OUT: i32 = 124;

/// A copy of an sfl, so that a build meanwhile does not change it.
pub struct Binary {
    copy: tempfile::TempPath,
    digest: String,
}

impl Binary {
    pub fn at(path: &Path) -> Result<Self> {
        let copy = NamedTempFile::new()?.into_temp_path();
        fs::copy(path, &copy).with_context(|| format!("cannot read {}", path.display()))?;
        let digest = digest(&fs::read(&copy)?);
        Ok(Self { copy, digest })
    }
}

fn digest(bytes: &[u8]) -> String {
    format!("{:.16x}", Sha256::digest(bytes))
}

pub enum Run {
    /// The JSON, and the seconds of processor time.
    Reported(String, f64),
    Crashed(String),
}

/// An entry appears whole or not at all, so several comparisons may share the folder.
pub struct Cache<'a> {
    folder: PathBuf,
    checkouts: &'a Path,
    is_renewed: bool,
}

impl<'a> Cache<'a> {
    pub fn new(folder: &Path, checkouts: &'a Path, is_renewed: bool) -> Result<Self> {
        let folder = std::path::absolute(folder)?;
        fs::create_dir_all(&folder).with_context(|| format!("cannot make {}", folder.display()))?;
        Ok(Self {
            folder,
            checkouts,
            is_renewed,
        })
    }

    /// `sfl COMMAND .` in the project, with no flags. A crash is not kept.
    pub fn run(&self, sfl: &Binary, project: &PublicProject, command: &str) -> Result<Run> {
        let version = digest(format!("{} {:?}", project.commit, project.parts).as_bytes());
        let name = format!("{}-{version}", project.folder_name());
        let kept = self.folder.join(format!("{name}-{}.{command}", sfl.digest));
        if !self.is_renewed
            && let Ok(text) = fs::read_to_string(&kept)
            && let Some((seconds, json)) = text.split_once('\n')
        {
            return Ok(Run::Reported(json.to_owned(), seconds.parse()?));
        }
        let sources = self.folder.join(name);
        if !sources.is_dir() {
            let partial = tempfile::tempdir_in(&self.folder)?;
            project.export(self.checkouts, partial.path())?;
            // Another comparison may have been quicker.
            fs::rename(&partial, &sources).or_else(|_| fs::metadata(&sources).map(drop))?;
        }
        let run = timed(&sfl.copy, command, &sources)?;
        if let Run::Reported(json, seconds) = &run {
            let mut partial = NamedTempFile::new_in(&self.folder)?;
            write!(partial, "{seconds}\n{json}")?;
            partial.persist(kept)?;
        }
        Ok(run)
    }
}

fn timed(sfl: &Path, command: &str, sources: &Path) -> Result<Run> {
    let usage = NamedTempFile::new()?;
    // Idle threads spin, so one thread gives the steadier time.
    let ended = Command::new(shell::tool("time", "install GNU time")?)
        .args(["--format=%U %S", "--output"])
        .arg(usage.path())
        .args(["timeout", PATIENCE_SECONDS])
        .arg(sfl)
        .args([command, ".", "--jobs", "1", "--format", "json"])
        .current_dir(sources)
        .stdin(Stdio::null())
        .output()?;
    let json = String::from_utf8_lossy(&ended.stdout).into_owned();
    Ok(match ended.status.code() {
        // With status 2, a file was skipped and the others are reported.
        Some(0..=2) if serde_json::from_str::<IgnoredAny>(&json).is_ok() => {
            let usage = fs::read_to_string(usage)?;
            let times = usage.lines().last().unwrap_or_default().split(' ');
            let seconds: Result<f64, _> = times.map(str::parse::<f64>).sum();
            Run::Reported(json, seconds.context("`time` is not GNU time")?)
        }
        Some(TIMED_OUT) => Run::Crashed(format!("no answer in {PATIENCE_SECONDS} s")),
        _ => {
            let messages = String::from_utf8_lossy(&ended.stderr);
            Run::Crashed(format!("{}: {:.1000}", ended.status, messages.trim()))
        }
    })
}
