//! Inputs that must end in an answer or in a clear refusal, never in a crash or a hang.

use std::fs;
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};

use super::analyser::{self, Ended};
use super::sizes::joined;

/// A name, and a check that takes `sfl` and an empty folder.
type Case = (&'static str, fn(&Path, &Path) -> Result<()>);

const DEPTH: usize = 200_000;

pub const CASES: &[Case] = &[
    ("a binary file", |sfl, folder| {
        let mut random = fastrand::Rng::with_seed(1);
        let bytes: Vec<u8> = (0..1 << 20).map(|_| random.u8(..)).collect();
        let ended = beside_a_good_file(sfl, folder, bytes)?;
        ensure!(ended.status != Some(0), "it was accepted");
        Ok(())
    }),
    ("an include cycle", |sfl, folder| {
        fs::write(folder.join("other.pl"), "q.\n:- include(bad).\n")?;
        beside_a_good_file(sfl, folder, "p.\n:- include(other).\n:- include(bad).\n").map(drop)
    }),
    #[cfg(unix)]
    ("a symlink loop", |sfl, folder| {
        std::os::unix::fs::symlink(".", folder.join("again"))?;
        std::os::unix::fs::symlink("knot.pl", folder.join("knot.pl"))?;
        beside_a_good_file(
            sfl,
            folder,
            ":- ensure_loaded(knot), ensure_loaded(again/bad).\n",
        )
        .map(drop)
    }),
    ("a closed pipe", closed_pipe),
    ("a deep term", |sfl, folder| {
        nested(sfl, folder, "p(X) :- X = ", "f(", "_", ")")
    }),
    ("a deep list", |sfl, folder| {
        nested(sfl, folder, "p(X) :- X = ", "[", "_", "]")
    }),
    ("deep brackets", |sfl, folder| {
        nested(sfl, folder, "p :- ", "(", "true", ")")
    }),
    ("a long sum", |sfl, folder| {
        nested(sfl, folder, "p(X) :- X is ", "", "X", "+1")
    }),
    ("deep negation", |sfl, folder| {
        nested(sfl, folder, "p :- ", "\\+ ", "true", "")
    }),
    ("a long disjunction", |sfl, folder| {
        nested(sfl, folder, "p(X) :- ", "X = a ; ", "true", "")
    }),
    ("a long grammar rule", |sfl, folder| {
        nested(sfl, folder, "p --> ", "p, ", "[]", "")
    }),
    ("a huge arity", |sfl, folder| {
        let row = joined(70_000, ", ", |n| format!("V{n}"));
        beside_a_good_file(sfl, folder, format!("p({row}) :- p({row}).\n")).map(drop)
    }),
];

fn nested(
    sfl: &Path,
    folder: &Path,
    start: &str,
    open: &str,
    core: &str,
    close: &str,
) -> Result<()> {
    let clause = format!(
        "{start}{}{core}{}.\n",
        open.repeat(DEPTH),
        close.repeat(DEPTH)
    );
    beside_a_good_file(sfl, folder, clause).map(drop)
}

/// Analyses a folder with a bad file in it, which must not cost the results of a good one.
fn beside_a_good_file(sfl: &Path, folder: &Path, bad: impl AsRef<[u8]>) -> Result<Ended> {
    fs::write(folder.join("bad.pl"), bad)?;
    fs::write(folder.join("good.pl"), "survivor(a).\n")?;
    let arguments = ["analyze", ".", "--format", "json"];
    let ended = analyser::finish(Command::new(sfl).args(arguments).current_dir(folder))?;
    ensure!(
        matches!(ended.status, Some(0..=2)) && !ended.messages.contains("panicked"),
        "status {:?}: {:.300}",
        ended.status,
        ended.messages
    );
    ensure!(
        ended.output.contains("\"survivor\""),
        "the good file has no results"
    );
    let explained = ended.messages.contains(".pl") || ended.output.contains("\"severity\"");
    ensure!(
        ended.status == Some(0) || explained,
        "it was refused without a reason"
    );
    Ok(ended)
}

fn closed_pipe(sfl: &Path, folder: &Path) -> Result<()> {
    // The report is far larger than a pipe holds.
    fs::write(
        folder.join("many.pl"),
        joined(20_000, "", |n| format!("p{n}(_, a).\n")),
    )?;
    for format in ["text", "json"] {
        let mut process = Command::new(sfl)
            .args(["analyze", "many.pl", "--format", format])
            .current_dir(folder)
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        process
            .stdout
            .take()
            .expect("it was piped")
            .read_exact(&mut [0])?;
        let ended = process.wait_with_output()?;
        let messages = String::from_utf8_lossy(&ended.stderr);
        ensure!(
            ended.status.success() && messages.is_empty(),
            "{format}: {}: {messages:.300}",
            ended.status
        );
    }
    Ok(())
}
