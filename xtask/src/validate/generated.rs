//! The part `generated`: seeded programs, of which a contradicted one is shrunk and kept.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Context, Result};
use tempfile::TempDir;

use super::comparison::{self, Comparison, Failure};
use super::generator::{self, Node};
use super::observer::Observer;
use super::subject::Subject;
use super::{Args, analyser};
use crate::shell;

/// Shrinking takes hundreds of runs, and one fault in the analyser fails many programs.
const MOST_SHRUNK: usize = 8;

/// A generated program on disk.
pub struct Written {
    pub subject: Subject,
    _folder: TempDir,
}

impl Written {
    pub fn new(seed: u64, program: &Node) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let file = folder.path().join(generator::name(seed) + ".pl");
        program.write_program(&file, "")?;
        let subject = Subject::at_top(&file, 150_000)?;
        Ok(Self {
            subject,
            _folder: folder,
        })
    }
}

/// Shrinks and keeps the first few programs that fail.
pub struct Keeper {
    folder: PathBuf,
    kept: AtomicUsize,
}

impl Keeper {
    pub fn new(folder: PathBuf) -> Self {
        Self {
            folder,
            kept: AtomicUsize::new(0),
        }
    }

    /// `complaint` says what is wrong with a program, if it still shows the failure.
    pub fn keep(
        &self,
        seed: u64,
        mut complaint: impl FnMut(&Subject) -> Option<String>,
    ) -> Result<()> {
        if self.kept.fetch_add(1, Ordering::Relaxed) >= MOST_SHRUNK {
            return Ok(());
        }
        let mut judge = |program: &Node| complaint(&Written::new(seed, program).ok()?.subject);
        let mut program = generator::program(seed);
        program.shrink(&mut |smaller| judge(smaller).is_some());
        let reason = judge(&program).unwrap_or_default();
        let comment: String = reason.lines().flat_map(|line| ["% ", line, "\n"]).collect();
        fs::create_dir_all(&self.folder)?;
        let file = self.folder.join(generator::name(seed) + ".pl");
        program.write_program(&file, &comment)?;
        println!("  shrunk to {}", file.display());
        Ok(())
    }
}

pub fn run(args: &Args) -> Result<()> {
    let sfl = shell::sfl()?;
    let keeper = Keeper::new(args.kept("generated"));
    let comparisons = comparison::with_observers(&args.seeds(300, 10_000), |observer, &seed| {
        let program = generator::program(seed);
        let Written { subject, .. } = &Written::new(seed, &program)?;
        let settings = analyser::two_settings(seed as usize);
        let comparison = Comparison::new(&sfl, observer, subject, &settings)
            .with_context(|| format!("the generator is at fault:\n{program}\n"))?;
        comparison.print_failure(&subject.name());
        if let Some(failure) = &comparison.failure {
            keeper.keep(seed, |smaller| {
                same_failure(&sfl, observer, smaller, failure)
            })?;
        }
        Ok(comparison)
    })?;
    comparison::conclude(&comparisons)
}

fn same_failure(
    sfl: &Path,
    observer: &mut Observer,
    subject: &Subject,
    original: &Failure,
) -> Option<String> {
    let comparison = Comparison::new(sfl, observer, subject, &[original.setting]);
    let failure = comparison.ok()?.failure?;
    let reasons = failure.reasons.join("\n");
    (failure.crashed == original.crashed)
        .then(|| format!("sfl analyze {}\n{reasons}", failure.setting))
}
