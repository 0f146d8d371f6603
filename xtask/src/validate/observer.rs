//! Runs programs in SWI-Prolog, and reads what `prolog/observer.pl` saw of them.

use std::fs;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;

use super::claims::{Port, Watched};
use super::questions::Questions;
use super::subject::Subject;
use crate::shell;

/// What to record of a run.
#[derive(Clone, Copy)]
pub enum Watch<'a> {
    /// The patterns at each call and exit, and the number of answers.
    Patterns(&'a Questions),
    /// The unifications that fail the occurs check, over all answers.
    Knots,
    /// How the search for the first answer ends, and at which goal.
    Outcome,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    Done,
    Failed,
    InstantiationError,
    Exception,
    /// The run used up its inferences or its time, halted or crashed.
    #[default]
    Limit,
    /// The observer itself raised an error.
    Broken,
}

/// A range of characters in a file.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Span {
    pub file: PathBuf,
    pub from: usize,
    pub to: usize,
}

/// What one run showed.
#[derive(Debug, Default)]
pub struct Run {
    /// The predicates that were called.
    pub predicates: Vec<Watched>,
    /// How many were watched and never called.
    pub idle: usize,
    /// The heads and `=` goals that failed the occurs check.
    pub knots: Vec<Span>,
    /// How often it failed inside a built-in or a library.
    pub knots_elsewhere: usize,
    pub last_goal: Option<Span>,
    /// The errors that were printed while the program was loaded.
    pub load_errors: Vec<String>,
    pub outcome: Outcome,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Event {
    Started,
    Predicate(Watched),
    Call(usize, Port),
    Exit(usize, Port, Port),
    Failed(usize, Port),
    Repeated(usize, Port),
    Knot(Span),
    KnotElsewhere,
    LastGoal(Span),
    Error(String),
    Outcome(Outcome),
}

/// A `swipl` that waits for programs, so that a batch pays once for its start.
pub struct Observer {
    process: Child,
    replies: BufReader<ChildStdout>,
    /// Its working folder, which takes whatever the programs write.
    folder: TempDir,
}

pub fn swipl() -> Result<Command> {
    let mut command = Command::new(shell::tool("swipl", "install SWI-Prolog 9")?);
    command
        .args(["-f", "none", "--no-packs", "--no-tty"])
        .env("LC_ALL", "C.UTF-8");
    Ok(command)
}

/// A file or folder of ours, below `xtask/src/validate`.
pub fn resource(name: &str) -> PathBuf {
    shell::root().join("xtask/src/validate").join(name)
}

impl Observer {
    pub fn start() -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let mut process = swipl()?
            .arg(resource("prolog/observer.pl"))
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(fs::File::create(folder.path().join("messages"))?)
            .spawn()
            .context("cannot start swipl")?;
        let replies = BufReader::new(process.stdout.take().expect("it was piped"));
        Ok(Self {
            process,
            replies,
            folder,
        })
    }

    pub fn run(&mut self, subject: &Subject, watch: Watch) -> Result<Run> {
        let output = self.folder.path().join("events");
        fs::write(&output, "")?;
        let mode = match watch {
            Watch::Patterns(questions) => {
                let files = [&subject.analysed[..], &subject.watched].concat();
                format!("patterns({}, {})", path_list(&files), questions.to_prolog())
            }
            Watch::Knots => "knots".to_owned(),
            Watch::Outcome => "outcome".to_owned(),
        };
        let job = format!(
            "job({}, {mode}, {}, {}, {}, limits({}, {})).\n",
            path_atom(&output),
            path_atom(&subject.program),
            path_list(&subject.prelude),
            atom(&subject.goal),
            subject.inferences,
            // Only a loop inside a built-in needs the clock.
            2 + subject.inferences / 500_000,
        );
        self.submit(&job).with_context(|| {
            let messages = fs::read_to_string(self.folder.path().join("messages"));
            format!("the observer stopped\n{}", messages.unwrap_or_default())
        })?;
        let mut run = read_events(&fs::read_to_string(output)?)
            .with_context(|| format!("cannot run {}", subject.program.display()))?;
        if let Watch::Patterns(questions) = watch {
            for seen in &mut run.predicates {
                seen.types = questions.types(&(seen.module.clone(), seen.name.clone(), seen.arity));
            }
        }
        Ok(run)
    }

    fn submit(&mut self, job: &str) -> Result<()> {
        let input = self.process.stdin.as_mut().expect("it was piped");
        input.write_all(job.as_bytes())?;
        let mut line = Vec::new();
        while line != b"done\n" {
            line.clear();
            ensure!(self.replies.read_until(b'\n', &mut line)? > 0, "no reply");
        }
        Ok(())
    }
}

impl Drop for Observer {
    fn drop(&mut self) {
        // Waiting closes its input, at which it halts.
        let _ = self.process.wait();
    }
}

fn read_events(text: &str) -> Result<Run> {
    let mut run = Run::default();
    let mut started = false;
    // A run that was killed may leave half a line.
    for line in text
        .split_inclusive('\n')
        .filter(|line| line.ends_with('\n'))
    {
        match serde_json::from_str(line).with_context(|| format!("bad event {line}"))? {
            Event::Started => started = true,
            Event::Predicate(predicate) => run.predicates.push(predicate),
            Event::Call(index, call) => _ = run.predicates[index].calls.insert(call),
            Event::Exit(index, call, exit) => _ = run.predicates[index].exits.insert((call, exit)),
            Event::Failed(index, call) => _ = run.predicates[index].failed.insert(call),
            Event::Repeated(index, call) => _ = run.predicates[index].repeated.insert(call),
            Event::Knot(span) => run.knots.push(span),
            Event::KnotElsewhere => run.knots_elsewhere += 1,
            Event::LastGoal(span) => run.last_goal = Some(span),
            Event::Error(message) if !started => run.load_errors.push(message),
            Event::Error(_) => {}
            Event::Outcome(outcome) => run.outcome = outcome,
        }
    }
    ensure!(
        started && run.outcome != Outcome::Broken,
        "it did not start: {}",
        text.lines().rev().take(3).collect::<Vec<_>>().join(" ")
    );
    let watched = run.predicates.len();
    run.predicates
        .retain(|predicate| !predicate.calls.is_empty());
    run.idle = watched - run.predicates.len();
    run.knots.sort();
    run.knots.dedup();
    Ok(run)
}

pub fn atom(text: &str) -> String {
    let escaped = text.replace('\\', "\\\\").replace('\'', "\\'");
    format!("'{}'", escaped.replace('\n', "\\n"))
}

fn path_atom(path: &Path) -> String {
    atom(&path.to_string_lossy())
}

fn path_list(paths: &[PathBuf]) -> String {
    let atoms: Vec<_> = paths.iter().map(|path| path_atom(path)).collect();
    format!("[{}]", atoms.join(", "))
}
