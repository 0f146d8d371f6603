//! Running CiaoPP on a program.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use super::measure::median;
use crate::shell;

/// Its domains with sharing and freeness, from the one that answers most often.
pub const DOMAINS: [&str; 3] = ["sharefree_clique", "shfr", "shfrlin_amgu"];

const HEADER: &str = ":- module(_, [top/0], [classic]).\n";
const WITHIN_8_GB: &str = "ulimit -v 8388608; exec \"$@\"";

/// A run that takes longer than this is steady enough not to be repeated.
const REPEATED_BELOW_MS: f64 = 5000.0;

pub struct Ciaopp {
    program: PathBuf,
    folder: PathBuf,
    limit: Duration,
}

#[derive(Clone, Copy)]
pub struct Answer {
    pub domain: &'static str,
    pub analysis_ms: f64,
    pub wall_ms: f64,
}

/// An answer, or why there is none.
pub type Outcome = Result<Answer, &'static str>;

const UNREADABLE: &str = "cannot read it";

impl Ciaopp {
    /// `program` will run in `folder`, which it fills with its own files.
    pub fn new(program: PathBuf, folder: &Path, seconds: u32) -> Self {
        Self {
            program,
            folder: folder.to_owned(),
            limit: Duration::from_secs(seconds.into()),
        }
    }

    /// The median times of the domain that analyses the program at `path` fastest.
    pub fn fastest(&self, path: &Path, runs: usize) -> Result<Outcome> {
        let source = [HEADER.as_bytes(), &fs::read(path)?].concat();
        fs::write(self.folder.join("program.pl"), source)?;
        let mut best: Outcome = Err("no answer");
        for domain in DOMAINS {
            // A domain that is far behind another cannot be the fastest, so it is not waited for.
            let enough = |best: Answer| Duration::from_secs_f64(2.0 * best.wall_ms / 1e3);
            let limit = best.map_or(self.limit, enough).min(self.limit);
            match self.run(domain, limit)? {
                Ok(new) if best.is_ok_and(|best| best.analysis_ms <= new.analysis_ms) => {}
                Ok(new) => best = Ok(new),
                Err(UNREADABLE) => return Ok(Err(UNREADABLE)),
                Err(_) => {}
            }
        }
        let Ok(first) = best else { return Ok(best) };
        let mut answers = vec![first];
        for _ in (1..runs).filter(|_| first.wall_ms < REPEATED_BELOW_MS) {
            answers.extend(self.run(first.domain, self.limit)?);
        }
        Ok(Ok(Answer {
            domain: first.domain,
            analysis_ms: median(answers.iter().map(|own| own.analysis_ms).collect()),
            wall_ms: median(answers.iter().map(|own| own.wall_ms).collect()),
        }))
    }

    fn run(&self, domain: &'static str, limit: Duration) -> Result<Outcome> {
        let log_path = self.folder.join("ciaopp.log");
        let log = File::create(&log_path)?;
        let mut command = Command::new("sh");
        command.args(["-c", WITHIN_8_GB, "sh"]).arg(&self.program);
        command.args([
            "-A",
            "program.pl",
            &format!("-fmodes={domain}"),
            "-ftypes=none",
        ]);
        command.current_dir(&self.folder).stdin(Stdio::null());
        command.stdout(log.try_clone()?).stderr(log);

        let start = Instant::now();
        let mut child = (command.spawn())
            .with_context(|| format!("cannot start `{}`", shell::describe(&command)))?;
        while child.try_wait()?.is_none() {
            if start.elapsed() > limit {
                child.kill()?;
                child.wait()?;
                return Ok(Err("out of time"));
            }
            thread::sleep(Duration::from_millis(1));
        }
        let wall_ms = start.elapsed().as_secs_f64() * 1e3;
        let log = String::from_utf8_lossy(&fs::read(log_path)?).into_owned();
        Ok(analysis_ms(&log)?.map(|analysis_ms| Answer {
            domain,
            analysis_ms,
            wall_ms,
        }))
    }
}

/// CiaoPP's own time for the analysis, from its messages.
fn analysis_ms(log: &str) -> Result<Result<f64, &'static str>> {
    ensure!(
        !log.contains("uncached library sources"),
        "CiaoPP has no library cache, which would be unfair to it: run `ciaopp --gen-lib-cache`"
    );
    let mut lines = log.lines();
    match lines.find_map(|line| {
        line.strip_prefix("{analyzed by plai in ")?
            .strip_suffix(" msec.}")
    }) {
        Some(time) => Ok(Ok(time.parse()?)),
        None if log.contains("Compilation errors") => Ok(Err(UNREADABLE)),
        None => {
            ensure!(log.contains("{Loading"), "CiaoPP does not start:\n{log}");
            Ok(Err("stopped"))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_gives_a_time_or_a_reason() {
        let read = |log| analysis_ms(log).ok();
        assert_eq!(read("{analyzed by plai in 57.5 msec.}\n}"), Some(Ok(57.5)));
        assert_eq!(read("{ERROR: Compilation errors}"), Some(Err(UNREADABLE)));
        assert_eq!(read("{Loading p.pl\nout of memory"), Some(Err("stopped")));
        assert_eq!(read("sh: engine not found"), None);
        assert_eq!(
            read("uncached library sources\n{analyzed by plai in 1 msec.}"),
            None
        );
    }
}
