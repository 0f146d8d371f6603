//! Holds the signatures that a program for GNU Prolog gets against the real `gprolog`.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use wait_timeout::ChildExt;

use super::notation::indicator;
use super::probe::GOALS;
use super::{Coverage, Description, Dialect, SAMPLES, Traits, facts, records, written_out};
use crate::shell;

const PATIENCE: Duration = Duration::from_secs(120);

pub fn gprolog() -> Result<Command> {
    let mut command = Command::new(shell::tool("gprolog", "install GNU Prolog")?);
    command.stdin(Stdio::null());
    Ok(command)
}

/// The faults that the samples show.
pub fn probe(coverage: &mut Coverage) -> Result<Vec<String>> {
    let folder = tempfile::tempdir()?;
    let own = |name, arity| records::all(name, arity).find(|it| it.dialect == Dialect::Gnu);
    let signatures = written_out()
        .filter(|it| it.description == Description::Signature && !it.has(Traits::IMPORTED));
    let used = signatures.filter(|it| match it.dialect {
        Dialect::Swi => own(it.name, it.arity()).is_none(),
        dialect => dialect == Dialect::Gnu,
    });
    for (name, text) in [
        ("gnu_probe.pl", include_str!("gnu_probe.pl")),
        ("gnu.pl", include_str!("samples/gnu.pl")),
        ("records.pl", &facts::of_records(used)?),
        ("goals.pl", GOALS),
        (SAMPLES[0].0, SAMPLES[0].1),
    ] {
        fs::write(folder.path().join(name), text)?;
    }
    let log = File::create(folder.path().join("messages.log"))?;
    let mut gprolog = (gprolog()?.args(["--consult-file", "gnu_probe.pl"]))
        .current_dir(&folder)
        .stdout(log.try_clone()?)
        .stderr(log)
        .spawn()
        .context("cannot start gprolog")?;
    let Some(status) = gprolog.wait_timeout(PATIENCE)? else {
        gprolog.kill()?;
        gprolog.wait()?;
        bail!("gprolog hangs on a sample");
    };
    let report = fs::read_to_string(folder.path().join("report.txt")).unwrap_or_default();
    let lines = |kind| report.lines().filter_map(move |it| it.strip_prefix(kind));
    let ran: BTreeSet<_> = lines("ran\t").collect();
    let messages = fs::read(folder.path().join("messages.log"))?;
    ensure!(
        status.success() && !ran.is_empty(),
        "gprolog stopped after {:?}: {}",
        report.lines().last(),
        String::from_utf8_lossy(&messages)
    );
    println!("{} signatures were run in GNU Prolog", ran.len());
    for (name, arity) in ran.into_iter().filter_map(indicator) {
        coverage.add(Dialect::Gnu, name, arity);
    }
    let mut faults: Vec<_> = lines("wrong\t")
        .map(|it| format!("gprolog: {it}"))
        .collect();
    // One call of a predicate shows its fault.
    faults.dedup_by_key(|fault| fault.split('(').next().map(str::to_owned));
    faults.iter().for_each(|fault| println!("wrong: {fault}"));
    Ok(faults)
}
