//! `cargo xtask validate reader`: holds the terms that we read against those that `swipl` reads.

mod generate;
mod transcript;

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use self::transcript::{Entry, Transcripts};
use crate::shell;

/// How many differences are shown.
const SHOWN: usize = 20;

/// Folders of programs that must be read without an error: what they are, the environment
/// variable that names each, and where it is otherwise.
const FOLDERS: [(&str, &str, Option<&str>); 2] = [
    (
        "GNU Prolog's examples",
        "GPROLOG_EXAMPLES",
        Some("/usr/share/doc/gprolog-doc/examples/ExamplesPl"),
    ),
    ("SWI-Prolog's benchmarks", "SWIPL_BENCH", None),
];

/// Compares SWI-Prolog's library and generated clauses, and reads the other programs.
pub fn run(quick: bool) -> Result<()> {
    let readers = Readers::find()?;
    let mut faults = library(&readers)?;
    faults.extend(generated(&readers, if quick { 10_000 } else { 300_000 })?);
    for (what, variable, usual) in FOLDERS {
        let folder = env::var_os(variable).map(PathBuf::from);
        match folder.or(usual.map(PathBuf::from).filter(|usual| usual.is_dir())) {
            Some(folder) => faults.extend(without_errors(&readers, what, &folder)?),
            None => println!("{what}: NOT READ, since {variable} does not name their folder"),
        }
    }
    for fault in faults.iter().take(SHOWN) {
        println!("{fault}");
    }
    ensure!(faults.is_empty(), "{} terms are misread", faults.len());
    Ok(())
}

struct Readers {
    swipl: PathBuf,
    library: PathBuf,
}

impl Readers {
    fn find() -> Result<Self> {
        let swipl = shell::tool("swipl", "install SWI-Prolog")?;
        let home = shell::output(Command::new(&swipl).arg("--home"))?;
        let library = Path::new(home.trim()).join("library");
        let library = fs::canonicalize(&library)
            .with_context(|| format!("cannot find {}", library.display()))?;
        Ok(Self { swipl, library })
    }

    /// What we read from `path`, without the files that it loads from elsewhere.
    fn ours(&self, path: &Path) -> Result<Transcripts> {
        let mut command = shell::cargo(
            "run --quiet --package sfl-analyzer --features internals --example transcribe --",
        );
        let path = fs::canonicalize(path).with_context(|| path.display().to_string())?;
        let mut read = transcript::parse(&shell::output(command.arg(&self.library).arg(&path))?)?;
        read.retain(|file, _| file.starts_with(&path));
        ensure!(!read.is_empty(), "nothing is read from {}", path.display());
        Ok(read)
    }

    fn theirs<'a>(&self, files: impl Iterator<Item = &'a PathBuf>) -> Result<Transcripts> {
        let mut command = Command::new(&self.swipl);
        let script = shell::root().join("xtask/src/reader/transcribe.pl");
        command
            .args(["-f", "none"])
            .arg(script)
            .arg("--")
            .args(files);
        transcript::parse(&shell::output(command.env("LC_ALL", "C.UTF-8"))?)
    }
}

/// Every file that SWI-Prolog reads without an error must give the same terms.
fn library(readers: &Readers) -> Result<Vec<String>> {
    let ours = readers.ours(&readers.library)?;
    let theirs = readers.theirs(prolog_files(&readers.library)?.iter())?;
    let (mut faults, mut files, mut terms) = (Vec::new(), 0, 0);
    for (file, expected) in &theirs {
        if expected.iter().any(Entry::is_error) {
            println!("swipl itself cannot read {}", file.display());
            continue;
        }
        let read = ours.get(file).map_or(&[][..], Vec::as_slice);
        let mut places = 0..expected.len().max(read.len());
        let nodes = |entries: &[Entry], at: usize| entries.get(at).map(|it| it.nodes.clone());
        let first = places.find(|&at| nodes(expected, at) != nodes(read, at));
        faults.extend(first.map(|at| transcript::difference(file, expected.get(at), read.get(at))));
        files += 1;
        terms += expected.len();
    }
    ensure!(files > theirs.len() / 2, "swipl reads only {files} files");
    println!("SWI-Prolog's library: {terms} terms compared in {files} files");
    Ok(faults)
}

/// We accept more than SWI-Prolog does, so only the lines that it reads are compared.
fn generated(readers: &Readers, count: usize) -> Result<Vec<String>> {
    let folder = tempfile::tempdir()?;
    let file = fs::canonicalize(folder.path())?.join("generated.pl");
    let text = generate::clauses(count);
    fs::write(&file, &text)?;
    let (ours, theirs) = (readers.ours(&file)?, readers.theirs([&file].into_iter())?);
    let (ours, lines) = (&ours[&file], text.lines().collect::<Vec<_>>());
    let expected: Vec<_> = theirs[&file].iter().filter(|it| !it.is_error()).collect();
    ensure!(expected.len() > count / 4, "swipl reads too few clauses");
    println!("generated clauses: {} compared", expected.len());
    let faults = expected.into_iter().filter_map(|entry| {
        let read = ours.get(ours.partition_point(|read| read.line < entry.line));
        (read != Some(entry)).then(|| {
            let difference = transcript::difference(&file, Some(entry), read);
            format!("{difference}\n  text:  {}", lines[entry.line - 1])
        })
    });
    Ok(faults.collect())
}

fn without_errors(readers: &Readers, what: &str, folder: &Path) -> Result<Vec<String>> {
    let read = readers.ours(folder)?;
    println!("{what}: {} files read", read.len());
    let faults = read.iter().flat_map(|(file, entries)| {
        let errors = entries.iter().filter(|entry| entry.is_error());
        errors.map(|error| format!("{}:{}: {}", file.display(), error.line, error.nodes))
    });
    Ok(faults.collect())
}

fn prolog_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(prolog_files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "pl") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
