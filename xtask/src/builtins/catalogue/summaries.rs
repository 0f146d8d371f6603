//! What sfl infers of the successes of the installed libraries' exports.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::{Catalogue, ExportKey, folder, swipl};
use crate::shell;

/// The summary of an export that never succeeds.
const NEVER: &str = "!";

#[derive(Deserialize)]
struct Report {
    predicates: Vec<Predicate>,
}

#[derive(Deserialize)]
struct Predicate {
    file: PathBuf,
    line: usize,
    name: String,
    arity: usize,
    call: Option<Pattern>,
    success: Option<Pattern>,
}

#[derive(Deserialize)]
struct Pattern {
    ground: Vec<usize>,
    nonvar: Vec<usize>,
    free: Vec<usize>,
}

pub(super) fn write(installed: &Catalogue) -> Result<()> {
    let lines = (infer(installed)?.into_iter()).map(|((name, arity, library), letters)| {
        format!("{name}\t{arity}\t{library}\t{letters}\n")
    });
    Ok(fs::write(file(), lines.collect::<String>())?)
}

/// Fails if a stored summary says more than sfl now infers.
pub(super) fn validate(installed: &Catalogue) -> Result<()> {
    let inferred = infer(installed)?;
    let stored = fs::read_to_string(file())?;
    let follows = |line: &str| {
        let [name, arity, library, letters] = line.split('\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        let now = inferred.get(&(name.into(), arity.parse().ok()?, library.into()))?;
        let mut pairs = letters.chars().zip(now.chars());
        let is_implied = pairs.all(|pair| matches!(pair, ('_', _) | ('n', 'n' | 'g') | ('g', 'g')));
        (now == NEVER || is_implied).then_some(())
    };
    let wrong: Vec<_> = stored.lines().filter(|it| follows(it).is_none()).collect();
    ensure!(
        wrong.is_empty(),
        "sfl no longer infers {} summaries, such as {:?}: run `cargo xtask catalogue summaries`",
        wrong.len(),
        wrong[0]
    );
    println!("sfl infers the {} stored summaries", stored.lines().count());
    Ok(())
}

fn file() -> PathBuf {
    folder("swi").join("summaries.tsv")
}

/// For each argument, `g` if it is ground on success, `n` if it is no variable, or else `_`.
fn infer(installed: &Catalogue) -> Result<BTreeMap<ExportKey, String>> {
    let goal = "absolute_file_name(swi(library), Folder, [file_type(directory)]), write(Folder)";
    let library = PathBuf::from(shell::output(swipl()?.args(["-g", goal, "-t", "halt"]))?);
    let mut sfl = Command::new(shell::sfl()?);
    // The report is whole even where a syntax error sets the status.
    let output = (sfl.args(["analyze", "--format", "json"]).arg(&library)).output()?;
    let report: Report = serde_json::from_slice(&output.stdout)
        .with_context(|| String::from_utf8_lossy(&output.stderr).into_owned())?;
    let mut summaries = HashMap::new();
    for predicate in report.predicates {
        let name = library_name(&predicate.file, &library).unwrap_or_default();
        let letters = summary(&predicate);
        // Two modules of one file may have a predicate of the same name.
        (summaries.entry((predicate.name, predicate.arity, name)))
            .and_modify(|known| *known = None)
            .or_insert(letters);
    }
    let exports = installed.exports.keys();
    Ok((exports.filter_map(|key| Some((key.clone(), summaries.remove(key)??)))).collect())
}

fn library_name(file: &Path, library: &Path) -> Option<String> {
    let name = file.strip_prefix(library).ok()?.to_str()?;
    let name = name.strip_prefix("clp/").unwrap_or(name);
    Some(name.strip_suffix(".pl")?.to_owned())
}

fn summary(predicate: &Predicate) -> Option<String> {
    // Only a call with anything stands for every caller.
    let call = predicate.call.as_ref()?;
    if !(call.ground.is_empty() && call.nonvar.is_empty() && call.free.is_empty()) {
        return None;
    }
    // What a goal does to the frames of its callers is not followed.
    let text = String::from_utf8_lossy(&fs::read(&predicate.file).ok()?).into_owned();
    if text.contains("parent_goal") {
        return None;
    }
    let Some(success) = &predicate.success else {
        // A directive that the library expands has a clause that only complains.
        let mut clause = text.lines().skip(predicate.line - 1).take(4);
        return (!clause.any(|line| line.contains("nodirective"))).then(|| NEVER.to_owned());
    };
    let letter = |at| match (success.ground.contains(&at), success.nonvar.contains(&at)) {
        (true, _) => 'g',
        (_, true) => 'n',
        _ => '_',
    };
    let letters: String = (1..=predicate.arity).map(letter).collect();
    letters.contains(['g', 'n']).then_some(letters)
}
