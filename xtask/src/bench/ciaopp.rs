//! Running CiaoPP on a program, and reading what it proves. Each analysis runs once for all parts.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::rc::Rc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::facts::Table;
use super::measure::median;
use crate::shell;
use crate::validate::observer::swipl;

/// Its domains with sharing and freeness.
pub const SHARING_DOMAINS: [&str; 3] = ["sharefree_clique", "shfr", "shfrlin_amgu"];

/// It runs `shfr`, `eterms` and `det` in turn. The raw output spares it a slow tidying of types.
const TYPE_FLAGS: &str = "-fmodes=shfr -ftypes=eterms -fana_det=det -foutput_lang=raw";

const HEADER: &str = ":- module(_, [top/0], [classic]).\n";
const WITHIN_8_GB: &str = "ulimit -v 8388608; exec \"$@\"";

/// A run that takes longer than this is steady enough not to be repeated.
const REPEATED_BELOW_MS: f64 = 5000.0;

const UNREADABLE: &str = "cannot read it";

pub struct Ciaopp {
    /// Or why there is none.
    program: Result<PathBuf>,
    folder: PathBuf,
    limit: Duration,
    runs: usize,
    /// By program and flags.
    done: RefCell<HashMap<(PathBuf, String), Rc<Analysis>>>,
}

/// What came of one program under some flags.
struct Analysis {
    /// Its own times for the domains that it finished, in order.
    milliseconds: Vec<f64>,
    wall_ms: f64,
    /// The file with its assertions, or why there is none.
    output: Result<PathBuf, &'static str>,
}

#[derive(Clone, Copy)]
pub struct Answer {
    pub domain: &'static str,
    pub analysis_ms: f64,
    pub wall_ms: f64,
}

/// An answer, or why there is none.
pub type Outcome = Result<Answer, &'static str>;

pub struct TypeAnswer {
    pub eterms_ms: Result<f64, &'static str>,
    pub det_ms: Result<f64, &'static str>,
    /// `None` unless both finished.
    pub claims: Option<Vec<TypeClaim>>,
}

/// What one domain says of one variant.
#[derive(Deserialize)]
pub struct TypeClaim {
    pub name: String,
    pub arity: usize,
    pub domain: String,
    pub succeeds: bool,
    pub typed: Vec<usize>,
    pub may_repeat: bool,
}

impl Ciaopp {
    /// The `ciaopp` on PATH will run in `folder`, which it fills with its own files.
    pub fn new(folder: &Path, seconds: u32, runs: usize) -> Self {
        Self {
            program: shell::tool("ciaopp", "sfl is measured alone"),
            folder: folder.to_owned(),
            limit: Duration::from_secs(seconds.into()),
            runs,
            done: RefCell::default(),
        }
    }

    pub fn is_present(&self) -> bool {
        self.program.is_ok()
    }

    /// A sentence on how it was run, or on why it was not.
    pub fn conditions(&self) -> String {
        match &self.program {
            Ok(_) => format!(
                "CiaoPP has its library cache, 8 GB, and {} s for each process.",
                self.limit.as_secs()
            ),
            Err(missing) => format!("**{missing}.**"),
        }
    }

    pub fn time(&self, path: &Path, domain: &'static str) -> Result<Outcome> {
        let analysis = self.in_domain(path, domain)?;
        Ok(analysis.time(0).map(|analysis_ms| Answer {
            domain,
            analysis_ms,
            wall_ms: analysis.wall_ms,
        }))
    }

    /// The times of the sharing domain that analyses the program fastest.
    pub fn fastest(&self, path: &Path) -> Result<Outcome> {
        let mut best: Outcome = Err("no answer");
        for domain in SHARING_DOMAINS {
            match self.time(path, domain)? {
                Ok(new) if best.is_ok_and(|best| best.analysis_ms <= new.analysis_ms) => {}
                Err(_) if best.is_ok() => {}
                new => best = new,
            }
        }
        Ok(best)
    }

    /// What a sharing domain claims, if it answers.
    pub fn sharing(&self, path: &Path, domain: &str) -> Result<Option<Table>> {
        let claims = self.in_domain(path, domain)?.claims("sharing")?;
        Ok(claims.map(|predicates| Table { predicates }))
    }

    pub fn types(&self, path: &Path) -> Result<TypeAnswer> {
        let analysis = self.analysis(path, TYPE_FLAGS)?;
        Ok(TypeAnswer {
            eterms_ms: analysis.time(1),
            det_ms: analysis.time(2),
            claims: analysis.claims("types")?,
        })
    }

    fn in_domain(&self, path: &Path, domain: &str) -> Result<Rc<Analysis>> {
        self.analysis(path, &format!("-fmodes={domain} -ftypes=none"))
    }

    fn analysis(&self, path: &Path, flags: &str) -> Result<Rc<Analysis>> {
        let mut done = self.done.borrow_mut();
        let is_unreadable = |own: &Analysis| own.output == Err(UNREADABLE);
        let mut earlier = done.iter().filter(|((program, _), _)| program == path);
        if let Some((_, same)) = earlier.find(|(key, own)| key.1 == flags || is_unreadable(own)) {
            return Ok(Rc::clone(same));
        }
        let output = self.folder.join(format!("assertions{}.pl", done.len()));
        let mut first = self.run(path, flags, &output)?;
        let mut later = Vec::new();
        if first.output.is_ok() && first.wall_ms < REPEATED_BELOW_MS {
            for _ in 1..self.runs {
                later.push(self.run(path, flags, &self.folder.join("again.pl"))?);
            }
        }
        later.retain(|own| own.output.is_ok());
        let middle = |own: f64, of: &dyn Fn(&Analysis) -> f64| {
            median(later.iter().map(of).chain([own]).collect())
        };
        first.wall_ms = middle(first.wall_ms, &|own| own.wall_ms);
        for (index, time) in first.milliseconds.iter_mut().enumerate() {
            *time = middle(*time, &|own| own.milliseconds[index]);
        }
        let analysis = Rc::new(first);
        done.insert((path.to_owned(), flags.to_owned()), Rc::clone(&analysis));
        Ok(analysis)
    }

    fn run(&self, path: &Path, flags: &str, output: &Path) -> Result<Analysis> {
        let Ok(program) = &self.program else {
            return Ok(Analysis {
                milliseconds: Vec::new(),
                wall_ms: 0.0,
                output: Err("not run"),
            });
        };
        let source = [HEADER.as_bytes(), &fs::read(path)?].concat();
        fs::write(self.folder.join("program.pl"), source)?;
        let log_path = self.folder.join("ciaopp.log");
        let log = File::create(&log_path)?;
        let mut command = Command::new("sh");
        command.args(["-c", WITHIN_8_GB, "sh"]).arg(program);
        command.arg("-o").arg(output).args(["-A", "program.pl"]);
        command.args(flags.split(' ')).current_dir(&self.folder);
        command
            .stdin(Stdio::null())
            .stdout(log.try_clone()?)
            .stderr(log);

        let start = Instant::now();
        let mut child = (command.spawn())
            .with_context(|| format!("cannot start `{}`", shell::describe(&command)))?;
        let mut is_late = false;
        while child.try_wait()?.is_none() {
            if start.elapsed() > self.limit {
                is_late = true;
                child.kill()?;
            }
            thread::sleep(Duration::from_millis(1));
        }
        let wall_ms = start.elapsed().as_secs_f64() * 1e3;
        let log = String::from_utf8_lossy(&fs::read(log_path)?).into_owned();
        let ending = if is_late {
            Err("out of time")
        } else {
            ending(&log)?
        };
        Ok(Analysis {
            milliseconds: milliseconds(&log)?,
            wall_ms,
            output: ending.map(|()| output.to_owned()),
        })
    }
}

impl Analysis {
    /// The time of its `index`th domain, from 0.
    fn time(&self, index: usize) -> Result<f64, &'static str> {
        let reason = self.output.as_ref().err().copied().unwrap_or("stopped");
        self.milliseconds.get(index).copied().ok_or(reason)
    }

    /// Its assertions, as `assertions.pl` reads those of this `kind`.
    fn claims<T: DeserializeOwned>(&self, kind: &str) -> Result<Option<Vec<T>>> {
        let Ok(file) = &self.output else {
            return Ok(None);
        };
        let script = shell::root().join("xtask/src/bench/assertions.pl");
        let lines = shell::output(swipl()?.arg(script).args(["--", kind]).arg(file))?;
        let claims: Vec<T> = lines
            .lines()
            .map(serde_json::from_str)
            .collect::<Result<_, _>>()?;
        ensure!(!claims.is_empty(), "CiaoPP wrote no assertion");
        Ok(Some(claims))
    }
}

/// CiaoPP's own time for each domain, from its messages.
fn milliseconds(log: &str) -> Result<Vec<f64>> {
    ensure!(
        !log.contains("uncached library sources"),
        "CiaoPP has no library cache, which would be unfair to it: run `ciaopp --gen-lib-cache`"
    );
    let times = log.lines().filter_map(|line| {
        line.strip_prefix("{analyzed by plai in ")?
            .strip_suffix(" msec.}")
    });
    Ok(times.map(str::parse).collect::<Result<_, _>>()?)
}

/// Why a run that ended by itself wrote nothing, if so.
fn ending(log: &str) -> Result<Result<(), &'static str>> {
    if log.contains("Compilation errors") {
        return Ok(Err(UNREADABLE));
    }
    ensure!(log.contains("{Loading"), "CiaoPP does not start:\n{log}");
    Ok(log.contains("{written file").then_some(()).ok_or("stopped"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_log_gives_the_times_and_the_ending() {
        let log = "{Loading\n{analyzed by plai in 57.5 msec.}\n{analyzed by plai in 2 msec.}\n{written file";
        assert_eq!(milliseconds(log).unwrap(), [57.5, 2.0]);
        assert!(milliseconds("uncached library sources").is_err());
        let read = |log| ending(log).ok();
        assert_eq!(read(log), Some(Ok(())));
        assert_eq!(read("{ERROR: Compilation errors}"), Some(Err(UNREADABLE)));
        assert_eq!(read("{Loading p.pl\nout of memory"), Some(Err("stopped")));
        assert_eq!(read("sh: engine not found"), None);
    }
}
